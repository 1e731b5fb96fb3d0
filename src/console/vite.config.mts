import { defineConfig } from "vite";

export default defineConfig({
  root: import.meta.dirname,
  logLevel: "error",
  build: {
    outDir: "../../dist/web",
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    rolldownOptions: {
      input: ["index.html", "graphiql.html"].map((page) => `${import.meta.dirname}/${page}`),
    },
  },
});
