version: "2"

run:
  build-tags: [e2e]

linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, revive, unconvert]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    misspell:
      # No locale: the prose is British, but the libraries' identifiers are American.
      mode: restricted
      ignore-rules: [villegas]
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: unreachable-code
  exclusions:
    rules:
      # Clean-up whose failure changes nothing. A written file's Close must still be checked.
      - linters: [errcheck]
        source: '^\s*defer .*\b(Close|Remove|RemoveAll|Unlock)\('
      - linters: [errcheck]
        path: internal/atomicfile/
        source: '^\s*file\.Close\(\)$'

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
