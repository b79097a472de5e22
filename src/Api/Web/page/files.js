import { box, button, fill, h, note, select } from "./dom.js";
import { bytes, plural } from "./format.js";

/**
 * A file or a folder that the user chose, and what it is for.
 * @typedef {{title: string, role: string, files: {file: File, path: string}[], passedOver: string[]}} Chosen
 */

/** Reads and pictures lie beside the counts, and can be a thousand times their size. */
const neverData = /(^|\/)(\.|__MACOSX\/)|\.(bam|bai|sam|cram|crai|bw|bigwig|(fastq|fq|fasta|fa)(\.gz)?|png|jpe?g|pdf|html|cloupe)$/i;

const isGmt = (/** @type {string} */ path) => /\.gmt(\.gz)?$/i.test(path);

/** @type {Choice[]} */
const roles = [
  ["file", "Tell from the file"],
  ["samples", "Sample sheet"],
  ["features", "Sheet of features"],
  ["sets", "Gene sets"],
];

/** @param {FileSystemEntry} entry @returns {Promise<Chosen["files"]>} */
async function filesOf(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }

  // A reader gives a hundred entries at a time.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const next = () => /** @type {Promise<FileSystemEntry[]>} */ (new Promise((resolve, reject) => reader.readEntries(resolve, reject)));
  const inside = [];
  for (let some = await next(); some.length; some = await next()) inside.push(...some);
  return (await Promise.all(inside.map(filesOf))).flat();
}

/** @param {File} file */
const withPath = (file) => ({ file, path: file.webkitRelativePath || file.name });

/** @param {DataTransfer} dropped */
async function droppedFiles(dropped) {
  const found = [...dropped.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry ? filesOf(entry) : [item.getAsFile() ?? []].flat().map(withPath);
  });
  return (await Promise.all(found)).flat();
}

/** A folder is one entry, but for the gene sets in it. @param {Chosen["files"]} found @returns {Chosen[]} */
function entriesOf(found) {
  /** @type {Map<string, Chosen>} */
  const entries = new Map();
  for (const one of found.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    const isInFolder = one.path.includes("/") && !isGmt(one.path);
    const title = isInFolder ? `${one.path.split("/")[0]}/` : one.path;
    const entry = entries.get(title) ?? { title, role: isGmt(one.path) ? "sets" : "file", files: [], passedOver: [] };
    entries.set(title, entry);
    if (isInFolder && neverData.test(one.path)) entry.passedOver.push(one.file.name);
    else entry.files.push(one);
  }
  return [...entries.values()];
}

/** One zone for all files and folders. @param {Chosen[]} chosen Changed in place. @param {() => void} onChange */
export function fileChooser(chosen, onChange) {
  const rows = box("stack chosen");
  const trouble = h("p", { className: "error", role: "alert" });

  /** @param {Chosen} entry */
  function row(entry) {
    const isFolder = entry.title.endsWith("/");
    const size = bytes(entry.files.reduce((sum, { file }) => sum + file.size, 0));
    const passed = entry.passedOver.length ? `; not sent: ${plural(entry.passedOver.length, "file")} such as ${entry.passedOver[0]}` : "";
    const role = Object.assign(select(roles), { value: entry.role, ariaLabel: `What ${entry.title} is` });
    role.onchange = () => {
      entry.role = role.value;
      onChange();
    };
    const removal = button("Remove", () => {
      chosen.splice(chosen.indexOf(entry), 1);
      show();
      files.focus();
    });
    removal.ariaLabel = `Remove ${entry.title}`;
    return box(
      "row",
      h("p", {}, entry.title, " ", h("small", {}, isFolder ? `${plural(entry.files.length, "file")}, ${size}${passed}` : size)),
      !isFolder && role,
      removal,
    );
  }

  function show() {
    fill(rows, ...chosen.map(row));
    onChange();
  }

  /** @param {Chosen["files"]} found */
  function add(found) {
    const added = entriesOf(found);
    const replaced = chosen.filter(({ title }) => added.some((entry) => entry.title === title));
    chosen.splice(0, chosen.length, ...chosen.filter((entry) => !replaced.includes(entry)), ...added);
    trouble.textContent =
      found.length === 0
        ? "That holds no files."
        : replaced.map(({ title }) => `${title} took the place of the one of that name. To send both, put them in one folder.`).join(" ");
    show();
  }

  /** @param {string} name @param {boolean} webkitdirectory */
  function picker(name, webkitdirectory) {
    const input = h("input", { type: "file", multiple: true, webkitdirectory, hidden: true });
    input.onchange = () => {
      add([...(input.files ?? [])].map(withPath));
      input.value = "";
    };
    return /** @type {const} */ ([button(name, () => input.click()), input]);
  }

  const [files, filesInput] = picker("Choose files", false);
  const zone = box(
    "drop stack",
    h("strong", {}, "Drop everything here: the data, its sample sheet, and any gene sets"),
    note("A folder with a file for each sample; a table as CSV, xlsx or Parquet; h5ad, 10x, BIOM, PLINK or VCF. Zipped or not."),
    box("row", files, filesInput, ...picker("Choose a folder", true)),
  );
  zone.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add("over");
  };
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer)
      droppedFiles(event.dataTransfer).then(add, () => (trouble.textContent = "The browser could not read that. Try “Choose a folder”."));
  };

  show();
  return box("stack", zone, trouble, rows);
}
