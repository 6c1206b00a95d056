import { type Channel, type Metadata, type StatusObject, status } from "@grpc/grpc-js";

/** A call ended with a status other than OK. */
export class CallFailure extends Error {
  constructor(
    readonly status: StatusObject,
    /** The size of the largest message sent. */
    readonly sentBytes: number,
  ) {
    super(status.details);
  }
}

/**
 * One gRPC call, in bytes. The library's own streams read 16 messages ahead, whatever their size. This takes a message
 * off the wire only when asked, so the HTTP/2 window is all that a slow reader holds.
 */
export class Call {
  readonly #call: ReturnType<Channel["createCall"]>;
  #message?: Buffer;
  #status?: StatusObject;
  #reading = true;
  #sentBytes = 0;
  #wake = (): void => {};

  constructor(call: ReturnType<Channel["createCall"]>, headers: Metadata, messages: Iterable<Buffer>) {
    this.#call = call;
    call.start(headers, {
      onReceiveMetadata: () => {},
      onReceiveMessage: (message: Buffer) => {
        this.#message = message;
        this.#reading = false;
        this.#wake();
      },
      onReceiveStatus: (status) => {
        this.#status ??= status;
        this.#wake();
      },
    });
    // The library applies no back-pressure until it has been asked for a first message.
    call.startRead();
    const unsent = messages[Symbol.iterator]();
    this.#send(unsent.next().value, unsent);
  }

  get ended(): boolean {
    return this.#status !== undefined;
  }

  /** The next message, or undefined after the last. */
  async read(): Promise<Buffer | undefined> {
    if (!this.#message && !this.#status) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (!this.#reading) this.#call.startRead();
        this.#reading = true;
      });
    }
    const message = this.#message;
    this.#message = undefined;
    if (!message && this.#status && this.#status.code !== status.OK) {
      throw new CallFailure(this.#status, this.#sentBytes);
    }
    return message;
  }

  cancel(): void {
    if (!this.ended) this.#call.cancelWithStatus(status.CANCELLED, "Cancelled by the client");
  }

  #send(message: Buffer, unsent: Iterator<Buffer>): void {
    if (this.ended) return;
    this.#sentBytes = Math.max(this.#sentBytes, message.length);
    const next = unsent.next();
    this.#call.sendMessageWithContext(next.done ? {} : { callback: () => this.#send(next.value, unsent) }, message);
    if (next.done) this.#call.halfClose();
  }
}
