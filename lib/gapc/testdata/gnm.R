# Fits M7 with gnm to a CSV file of year, age, deaths and exposure, without the first and last
# three cohorts, and prints the least seconds of three fits and the deviance.
library(gnm)
cells <- read.csv(commandArgs(trailingOnly = TRUE)[1])
cells$slope <- cells$age - mean(unique(cells$age))
cells$curve <- cells$slope^2 - mean(unique(cells$slope)^2)
born <- cells$year - cells$age
cells <- cells[born >= min(born) + 3 & born <= max(born) - 3, ]
cells$cohort <- factor(cells$year - cells$age)
cells$year <- factor(cells$year)
# Eliminating the year effects is gnm's fast path. The quasi family accepts fractional deaths.
seconds <- Inf
for (run in 1:3) {
  seconds <- min(seconds, system.time(
    fit <- gnm(deaths ~ year:slope + year:curve + cohort, eliminate = year, offset = log(exposure),
               family = quasipoisson, data = cells, verbose = FALSE)
  )[["elapsed"]])
}
stopifnot(fit$converged)
cat(sprintf("%.3f %.6f\n", seconds, deviance(fit)))
