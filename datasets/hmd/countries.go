package hmd

import countries "github.com/lexis/lexis/internal/country"

// CountryName is the English name of the population with an HMD code, or "" if there is none.
func CountryName(code string) string { return countries.Name(code) }

// Code is the HMD code of a population given by its code or its name, whatever the case and
// punctuation, or "" if there is none.
func Code(country string) string { return countries.Code(country) }
