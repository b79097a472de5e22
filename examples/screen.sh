#!/usr/bin/env bash
# From a table to results.csv, with curl and jq. Run it in this folder.
set -euo pipefail
url=${ROBUST_SCREENING_URL:-http://127.0.0.1:5080}/v1
api() { curl -sS --fail-with-body -H "Authorization: Bearer ${ROBUST_SCREENING_KEY:-}" "$@"; }
field() { jq -er "if .detail then error(.detail) else .$1 end"; }

dataset=$(api "$url/datasets" -F file=@expression.tsv -F samples=@samples.csv | field id)
screening=$(api "$url/screenings" --json "{\"datasetId\": \"$dataset\", \"response\": \"outcome\", \"exposures\": [\"age\"]}" | field id)
status=queued
while [[ $status == queued || $status == running ]]; do status=$(api "$url/screenings/$screening?wait=60" | field status); done
api "$url/screenings/$screening/results.csv" --remove-on-error -o results.csv
