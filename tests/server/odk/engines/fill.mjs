// Fills the form with the engine of ODK Web Forms: node fill.mjs FOLDER. See ../filling.py.
import { File } from "node:buffer";
import { webcrypto } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { JSDOM } from "jsdom";

const { window } = new JSDOM("");
for (const name of ["document", "DOMParser", "XMLSerializer", "Node", "Element", "Document", "XMLDocument", "Attr", "Text", "Comment"]) {
  globalThis[name] = window[name];
}
// Node 18, which Debian 12 has, lacks these two globals.
globalThis.File ??= File;
globalThis.crypto ??= webcrypto;
globalThis.__dirname = fileURLToPath(new URL(".", import.meta.url));
globalThis.require = createRequire(import.meta.url);
// Park and Miller's generator, so that the form's random starts repeat.
let seed = 20240101;
Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

const { loadForm } = await import("@getodk/xforms-engine");
const folder = process.argv[2];
const read = (name) => readFileSync(join(folder, name), "utf8");
const nameOf = (node) => node.currentState.reference.split("/").at(-1);
const given = (answers, name) => [...answers.children].filter((each) => each.tagName === name);

function walk(parent, answers, report) {
  for (const node of parent.currentState.children) {
    if (!node.currentState.relevant) continue;
    const own = given(answers, nameOf(node));
    if (node.nodeType.startsWith("repeat-range")) {
      const lacking = own.length - node.currentState.children.length;
      if (lacking > 0 && node.addInstances) node.addInstances(undefined, lacking);
      const none = document.createElement("none");
      node.currentState.children.forEach((each, at) => walk(each, own[at] ?? none, report));
    } else if (node.nodeType === "note") {
      report.push(`note\t${nameOf(node)}\t${node.currentState.noteText.asString}`);
    } else if (node.currentState.children) {
      walk(node, answers, report);
    } else if (own.length && node.nodeType === "select") {
      node.selectValue(own[0].textContent);
    } else if (own.length && node.nodeType === "input") {
      node.setValue(own[0].textContent);
    }
  }
}

const form = await loadForm(read("form.xml"), {
  fetchFormAttachment: async (url) =>
    new Response(read(url.pathname.slice(1)), { headers: { "Content-Type": "text/csv" } }),
});
if (form.status === "failure") throw form.error;
const days = new DOMParser().parseFromString(read("answers.xml"), "text/xml").documentElement;
const payloads = [];
for (const [number, answers] of [...days.children].entries()) {
  const [edits] = given(answers, "edits");
  const { root } = edits
    ? await form.editInstance({ inputType: "FORM_INSTANCE_INPUT_RESOLVED", data: payloads[edits.textContent].data })
    : form.createInstance();
  const report = [];
  walk(root, answers, report);
  const payload = await root.prepareInstancePayload();
  payloads.push(payload);
  for (const { reference } of payload.violations ?? []) report.push(`fault\t${reference.split("/").at(-1)}`);
  writeFileSync(join(folder, `${number}.xml`), await payload.data[0].get("xml_submission_file").text());
  writeFileSync(join(folder, `${number}.txt`), report.join("\n"));
}
