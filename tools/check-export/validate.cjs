// Runs Khronos' validator on a glTF. Given its source too, only errors beyond the source's count.
const fs = require("fs");
const path = require("path");
const validator = require("gltf-validator");

async function issuesOf(file) {
  const externalResourceFunction = (uri) => fs.promises.readFile(path.resolve(path.dirname(file), decodeURIComponent(uri)));
  const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), { externalResourceFunction, maxIssues: 0 });
  return report.issues.messages.filter((issue) => issue.severity < 2);
}

// An export renumbers accessors and animations, so issues are matched by their codes.
function beyond(issues, known) {
  const counts = new Map();
  known.forEach(({ code }) => counts.set(code, (counts.get(code) ?? 0) + 1));
  return issues.filter(({ code }) => counts.set(code, (counts.get(code) ?? 0) - 1).get(code) < 0);
}

async function main(file, source) {
  const issues = beyond(await issuesOf(file), source ? await issuesOf(source) : []);
  const errors = issues.filter((issue) => issue.severity === 0);
  const kind = source ? "new " : "";
  console.log(`${file}: ${errors.length} ${kind}errors, ${issues.length - errors.length} ${kind}warnings`);
  issues.sort((a, b) => a.severity - b.severity);
  issues.slice(0, 5).forEach(({ code, pointer, message }) => console.log(`  ${code} at ${pointer}: ${message}`));
  process.exitCode = errors.length ? 1 : 0;
}

main(...process.argv.slice(2));
