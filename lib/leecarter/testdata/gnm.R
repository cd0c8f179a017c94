# Fits the Poisson Lee-Carter model with gnm to a CSV file of year, age, deaths and exposure,
# and prints the seconds that the fit took and its deviance.
library(gnm)
cells <- read.csv(commandArgs(trailingOnly = TRUE)[1])
cells$age <- factor(cells$age)
cells$year <- factor(cells$year)
set.seed(1)
# Eliminating the age effects is gnm's fast path. The quasi family accepts fractional deaths.
seconds <- system.time(
  fit <- gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure),
             family = quasipoisson, data = cells, verbose = FALSE)
)[["elapsed"]]
stopifnot(fit$converged)
cat(sprintf("%.3f %.6f\n", seconds, deviance(fit)))
