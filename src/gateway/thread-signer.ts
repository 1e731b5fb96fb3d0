import { Worker } from "node:worker_threads";
import type { SigningKey } from "ethers";
import { builtFile } from "../built-file";

interface Thread {
  worker: Worker;
  /** Oldest first. */
  waiting: Array<{ resolve(signature: string): void; reject(error: Error): void }>;
}

/** Signs on a thread of its own. A signature is half of an answer's work, and would hold up the server's other routes. */
export class ThreadSigner {
  #thread: Thread | undefined;

  constructor(private readonly key: SigningKey) {}

  sign(digest: string): Promise<string> {
    this.#thread ??= this.#start();
    const { worker, waiting } = this.#thread;
    worker.postMessage(digest);
    return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  }

  #start(): Thread {
    const worker = new Worker(builtFile("src/gateway/signing-thread.js"), {
      workerData: this.key.privateKey,
    });
    const waiting: Thread["waiting"] = [];
    worker.on("message", (signature: string) => waiting.shift()?.resolve(signature));
    worker.on("error", (error) => {
      this.#thread = undefined;
      for (const { reject } of waiting.splice(0)) reject(error);
    });
    // An open request keeps the process alive while it waits.
    worker.unref();
    return { worker, waiting };
  }
}
