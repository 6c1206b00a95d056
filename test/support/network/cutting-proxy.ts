import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

type Direction = "toServer" | "toClient";

/** A TCP proxy on loopback that breaks its connections when told to. */
export class CuttingProxy {
  readonly passed: Record<Direction, number> = { toServer: 0, toClient: 0 };
  /** Connections that were open when they were cut. */
  cuts = 0;
  /** Connections that were turned away while it was down. */
  refusals = 0;
  isDown = false;
  readonly #server = createServer((client) => this.#accept(client));
  readonly #sockets = new Set<Socket>();
  readonly #target: number;
  #trap?: { direction: Direction; at: number; every?: number };

  private constructor(target: number) {
    this.#target = target;
  }

  static async before(targetPort: number): Promise<CuttingProxy> {
    const proxy = new CuttingProxy(targetPort);
    await once(proxy.#server.listen(0, "127.0.0.1"), "listening");
    return proxy;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  cut(): void {
    if (this.#sockets.size > 0) this.cuts++;
    for (const socket of this.#sockets) socket.destroy();
    this.#sockets.clear();
  }

  /** Cuts in place of passing on the piece that would exceed this many more bytes. */
  cutAfter(direction: Direction, bytes: number): void {
    this.#trap = { direction, at: this.passed[direction] + bytes };
  }

  cutEvery(direction: Direction, bytes: number): void {
    this.#trap = { direction, at: this.passed[direction] + bytes, every: bytes };
  }

  /** The open connections go on taking requests to the server, but bring nothing back. */
  loseAnswers(): void {
    for (const socket of this.#sockets) if (socket.remotePort === this.#target) socket.pause();
  }

  close(): void {
    this.cut();
    this.#server.close();
  }

  #accept(client: Socket): void {
    if (this.isDown) {
      this.refusals++;
      client.destroy();
      return;
    }
    const server = connect(this.#target, "127.0.0.1");
    this.#relay(client, server, "toServer");
    this.#relay(server, client, "toClient");
  }

  #relay(from: Socket, to: Socket, direction: Direction): void {
    this.#sockets.add(from.setNoDelay());
    from.on("error", () => to.destroy());
    from.on("close", () => {
      this.#sockets.delete(from);
      to.end();
    });
    from.on("data", (piece: Buffer) => {
      const trap = this.#trap;
      if (trap?.direction === direction && this.passed[direction] + piece.length > trap.at) {
        this.#trap = trap.every ? { ...trap, at: trap.at + trap.every } : undefined;
        this.cut();
      } else {
        this.passed[direction] += piece.length;
        to.write(piece);
      }
    });
  }
}
