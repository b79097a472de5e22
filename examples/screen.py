"""From data frames to a data frame, with the package robustscreening. Run it in this folder."""

import pandas

import robustscreening as rs

expression = pandas.read_csv("expression.tsv", sep="\t", index_col=0)
patients = pandas.read_csv("samples.csv", index_col=0)
results = rs.screen(expression, patients, response="relapse", case="yes", exposures="age")
print(results.attrs["summary"])
results.to_csv("results.csv", index=False)
