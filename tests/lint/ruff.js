// SPDX-License-Identifier: MIT
// Runs ruff's linter and formatter over Python files: ruff.js [--fix] FILE...
"use strict";

const fs = require("fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");

const ruff = new Workspace(
  {
    "line-length": 100,
    "target-version": "py311",
    lint: {
      select: ["B", "C4", "E", "F", "I", "RET", "RUF", "SIM", "UP", "W"],
      isort: { "known-first-party": ["rig"] },
    },
  },
  PositionEncoding.Utf16,
);

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

const fix = process.argv[2] === "--fix";
for (const file of process.argv.slice(fix ? 3 : 2)) {
  let text = fs.readFileSync(file, "utf8");
  const formatted = ruff.format(text);
  if (formatted !== text && fix) {
    text = formatted;
    fs.writeFileSync(file, text);
  } else if (formatted !== text) {
    complain(`${file}: not formatted; run make format-python`);
  }
  for (const { start_location: at, code, message } of ruff.check(text)) {
    complain(`${file}:${at.row}:${at.column}: ${code} ${message}`);
  }
}
