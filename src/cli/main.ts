#!/usr/bin/env node
import { Command } from "commander";
import { InputError } from "../plan/faults/fault.ts";
import { packageVersion } from "../settings/package.ts";
import { backupCommand, restoreCommand } from "./backup.ts";
import { convertCommand } from "./convert.ts";
import { electricityCommand } from "./electricity.ts";
import { keysCommand } from "./keys.ts";
import { serveCommand } from "./serve.ts";
import { solveCommand } from "./solve.ts";
import { sweepCommand } from "./sweep.ts";
import { templateCommand } from "./template.ts";
import { printableLines } from "./terminal.ts";
import { webhooksCommand } from "./webhooks.ts";
import { workerCommand } from "./worker.ts";

const program = new Command("greenshop")
  .description("Decides what runs where and when, for the least late penalties, machine cost and carbon tax.")
  .version(packageVersion());
program.addCommand(serveCommand());
program.addCommand(workerCommand());
program.addCommand(solveCommand());
program.addCommand(sweepCommand());
program.addCommand(convertCommand());
program.addCommand(electricityCommand());
program.addCommand(templateCommand());
program.addCommand(keysCommand());
program.addCommand(webhooksCommand());
program.addCommand(backupCommand());
program.addCommand(restoreCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof InputError ? printableLines(error.message) : error);
  process.exitCode = 1;
}
