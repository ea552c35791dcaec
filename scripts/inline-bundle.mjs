// `import text from "./file.ts?inline-bundle"` gives that script or style sheet, bundled for a browser, as a string.
import { resolve } from "node:path";
import { build } from "esbuild";

const SUFFIX = "?inline-bundle";
const PREFIX = "\0inline-bundle:";

async function bundledModule(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    target: "es2020",
    charset: "utf8",
  });
  return `export default ${JSON.stringify(outputFiles[0].text)};`;
}

export const inlineBundleForEsbuild = {
  name: "inline-bundle",
  setup(bundler) {
    bundler.onResolve({ filter: /\?inline-bundle$/ }, ({ path, resolveDir }) => ({
      path: path.slice(0, -SUFFIX.length),
      namespace: "inline-bundle",
      pluginData: resolveDir,
    }));
    bundler.onLoad({ filter: /./, namespace: "inline-bundle" }, async ({ path, pluginData }) => ({
      contents: await bundledModule(resolve(pluginData, path)),
    }));
  },
};

// The id ends in ".js" so that Vite's own CSS handling leaves a style sheet alone.
export const inlineBundleForVite = {
  name: "inline-bundle",
  enforce: "pre",
  resolveId: (source, importer) =>
    source.endsWith(SUFFIX) ? `${PREFIX}${resolve(importer, "..", source.slice(0, -SUFFIX.length))}.js` : undefined,
  load: (id) => (id.startsWith(PREFIX) ? bundledModule(id.slice(PREFIX.length, -".js".length)) : undefined),
};
