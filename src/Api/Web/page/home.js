import { each } from "./api.js";
import { heading, link, section } from "./dom.js";
import { count, when } from "./format.js";
import { jobTables, list } from "./lists.js";
import { uploadForm } from "./upload.js";
import { standing } from "./versions.js";

/** The list is newest first, so a version's successors have all come before it. */
async function* datasetsWithStanding() {
  /** @type {Map<string, Dataset[]>} */
  const later = new Map();
  for await (const data of /** @type {AsyncGenerator<Dataset>} */ (each("/datasets?", 100))) {
    const newer = later.get(data.name) ?? [];
    yield { ...data, standing: standing(data, newer)?.brief };
    later.set(data.name, [...newer, data]);
  }
}

/** @type {View} */
export const home = async () => [
  heading("Find the features that matter", "From a folder of counts to genes and pathways, despite outliers, heavy tails and confounders."),
  section("Upload your data", uploadForm()),
  section(
    "Datasets",
    list(
      "datasets",
      datasetsWithStanding,
      [
        ["Name", (row) => link(`/datasets/${row.id}`, row.name), "prose"],
        ["Version", (row) => [row.version, row.standing].filter(Boolean).join(", "), "prose"],
        ["Samples", (row) => count(row.samples), "number"],
        ["Features", (row) => count(row.features), "number"],
        ["Uploaded", (row) => when(row.createdAt), "minor"],
      ],
      "No datasets yet.",
    ),
  ),
  section("Screenings", ...jobTables("")),
];
