import type { Command } from "commander";
import { type EmbeddedServer, serverStatus, startServer, stopServer } from "../local/server.js";

const NOT_RUNNING = "The embedded server is not running.";

export function addServerCommand(program: Command): void {
  const server = program.command("server").description("manage the embedded Spark server");

  server
    .command("start")
    .description("start it, installing Spark on first use")
    .action(async (_options, command: Command) => {
      const { quiet } = command.optsWithGlobals<{ quiet?: boolean }>();
      console.log(describe(await startServer({ log: quiet ? undefined : console.error })));
    });

  server
    .command("stop")
    .description("stop it, even if it is in use")
    .action(async () => {
      console.log((await stopServer()) ? "Stopped the embedded server." : NOT_RUNNING);
    });

  server
    .command("status")
    .description("say whether it is running; exits with 3 if not")
    .action(async () => {
      const running = await serverStatus();
      console.log(running ? describe(running) : NOT_RUNNING);
      if (!running) process.exitCode = 3;
    });
}

function describe({ sparkVersion, pythonVersion, port, pid, logFile }: EmbeddedServer): string {
  return `Spark ${sparkVersion} is running on 127.0.0.1:${port} (pid ${pid}, Python ${pythonVersion}).\nLog: ${logFile}`;
}
