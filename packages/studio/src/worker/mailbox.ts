/** Lets the run wait for the page's messages. */
export class Mailbox {
  /** Spent in `wait`. */
  idleSeconds = 0;
  private readonly channel = new MessageChannel();
  private wake?: () => void;

  ring(): void {
    this.wake?.();
  }

  /** Lets in the messages that have come. A timer would do so too, but takes 4 ms at least. */
  collect(): Promise<void> {
    return new Promise((resolve) => {
      this.channel.port1.onmessage = () => resolve();
      this.channel.port2.postMessage(null);
    });
  }

  /** Until the next message, or for this long at most. */
  async wait(milliseconds = Infinity): Promise<void> {
    const began = performance.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (milliseconds < Infinity) timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
    this.idleSeconds += (performance.now() - began) / 1000;
  }
}
