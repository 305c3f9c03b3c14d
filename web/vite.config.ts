import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

/** Where `npm start` listens. Only the development server uses it. */
const API = "http://127.0.0.1:4000";

export default defineConfig({
  plugins: [react()],
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    // The content security policy allows no fonts as data: URLs.
    assetsInlineLimit: 0,
    // One script, so that an open page never asks an upgraded server for a chunk that is gone.
    chunkSizeWarningLimit: 1200,
    license: { fileName: "licenses.md" },
  },
  server: { proxy: { "/graphql": { target: API, ws: true }, "/downloads": API } },
});
