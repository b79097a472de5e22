library(testthat)
library(robustscreening)

test_check("robustscreening")
