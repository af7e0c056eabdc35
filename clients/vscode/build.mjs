// Bundles the extension into dist/, with the design schema and the licences of all that is in the bundle.
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";

import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
for (const file of ["protocol/design.schema.json", "LICENSE-APACHE", "LICENSE-MIT"]) {
  await copyFile(`../../${file}`, `dist/${file.split("/").pop()}`);
}

const packages = new Set(Object.keys(metafile.inputs).flatMap((input) => input.match(/.*node_modules\/[^/]+/) ?? []));
const notices = [...packages].map(async (folder) => {
  const licence = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("/").pop()}\n\n${await readFile(`${folder}/${licence}`, "utf8")}`;
});
await writeFile("dist/third-party-licences.txt", (await Promise.all(notices)).join("\n\n"));
