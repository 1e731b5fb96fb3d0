import { JsonRpcProvider, type Subscriber, type Subscription } from "ethers";

const POLL_MS = 25;

/**
 * A provider that caches nothing. While ethers' own starts to wait for a transaction, it can miss the
 * block that holds it, and on a chain that mines on demand no other follows. This one repeats the head.
 */
export class TestProvider extends JsonRpcProvider {
  constructor(url: string) {
    super(url, undefined, { staticNetwork: true, cacheTimeout: -1, batchStallTime: 0 });
  }

  override _getSubscriber(subscription: Subscription): Subscriber {
    if (subscription.type !== "block") return super._getSubscriber(subscription);
    let isActive = false;
    let timer: NodeJS.Timeout | undefined;
    const announce = async () => {
      await this.getBlockNumber()
        .then((head) => this.emit("block", head))
        .catch(() => {});
      if (isActive && !this.destroyed) start();
    };
    const start = () => {
      isActive = true;
      clearTimeout(timer);
      timer = setTimeout(announce, POLL_MS);
    };
    const stop = () => {
      isActive = false;
      clearTimeout(timer);
    };
    return { start, stop, pause: stop, resume: start };
  }
}
