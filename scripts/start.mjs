// Serves in this very process, so that a signal which npm passes on reaches the server.
import "./prepare.mjs";

process.argv.splice(2, 0, "serve");
await import("../dist/cli/main.js");
