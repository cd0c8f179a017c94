// Package datasets loads the data that Lexis works on, from the first place that has them:
//
//  1. the user's folder (--data or LEXIS_DATA), searched recursively;
//  2. the cache: imports, then earlier downloads;
//  3. a download of an openly licensed public copy, pinned by commit and SHA-256;
//  4. a simulated stand-in, which is an error under --require-real.
//
// A file that is present but malformed is an error, never a reason to go on down the list. The
// Notes of every result name the files and releases that it rests on, and say if it is simulated.
// All functions may be called from several goroutines, and a file is not parsed anew for each call.
package datasets
