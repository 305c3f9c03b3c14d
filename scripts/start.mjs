// npm passes a signal to the shell between it and this process, and some shells die without passing it on.
const shell = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, 250).unref();

await import("./prepare.mjs");
process.argv.splice(2, 0, "serve");
await import("../dist/cli/main.js");
