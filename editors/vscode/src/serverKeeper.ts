import { messageOf } from './tool';

export interface Stoppable {
  stop(): Promise<void>;
}

/** Starts the server when it is first needed, and never has two. A failure is reported once, until a restart. */
export class ServerKeeper<Server extends Stoppable> {
  private server: Promise<Server> | undefined;

  constructor(private readonly launch: () => Promise<Server>, private readonly report: (message: string) => void) {}

  get wasNeeded(): boolean {
    return this.server !== undefined;
  }

  /** The running server. It rejects with the reason if there is none. */
  get(): Promise<Server> {
    return this.server ?? this.replace();
  }

  start(): void {
    void this.get();
  }

  restart(): void {
    void this.replace();
  }

  async stop(): Promise<void> {
    try {
      await (await this.server)?.stop();
    } catch {
      // A server that never started, or has crashed, must not keep the next one from starting.
    }
  }

  private replace(): Promise<Server> {
    this.server = this.stop().then(this.launch);
    this.server.catch((error: unknown) => this.report(messageOf(error)));
    return this.server;
  }
}
