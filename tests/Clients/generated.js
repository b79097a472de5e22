// Generates a client from docs/openapi.json and runs a screening with it: generated.js URL KEY. Prints the best feature.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { generateApi } from "swagger-typescript-api";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const example = (name) => new File([readFileSync(inRepository(`examples/${name}`))], name);

const output = inRepository("tests/Clients/generated");
await generateApi({
  input: inRepository("docs/openapi.json"),
  output,
  fileName: "api.ts",
  toJS: true,
  silent: true,
  httpClientType: "axios",
  unwrapResponseData: true,
});
const { Api } = await import("./generated/api.js");

const { v1 } = new Api({ baseURL: process.argv[2], proxy: false, headers: { Authorization: `Bearer ${process.argv[3]}` } });
const dataset = await v1.uploadDataset({ file: [example("expression.tsv")], samples: example("samples.csv") });
const { id } = await v1.submitScreening({ datasetId: dataset.id, response: "outcome", exposures: ["age"], method: "auto" });
await v1.getScreening(id, { wait: 60 });
const { items } = await v1.listResults(id, { limit: 1 });
console.log(items[0].feature);
