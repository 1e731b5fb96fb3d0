// The thread of a ThreadSigner. It answers each digest with its signature, in order.
import { parentPort, workerData } from "node:worker_threads";
import { SigningKey } from "ethers";

const key = new SigningKey(workerData as string);
parentPort?.on("message", (digest: string) => parentPort?.postMessage(key.sign(digest).serialized));
