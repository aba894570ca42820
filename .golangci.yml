version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        models:
          files: ["**/services/*/internal/**", "!$test"]
          deny:
            - {pkg: google.golang.org, desc: a model is plain Go}
            - {pkg: github.com/nats-io, desc: a model is plain Go}
            - {pkg: github.com/hirka-rail/hirka/proto, desc: a model is plain Go}
            - {pkg: os$, desc: a model reads no files}
    forbidigo:
      forbid:
        - {pattern: ^time\.Sleep$, msg: wait for the event itself}
        - {pattern: ^rapid\.Check$, msg: use seeded.Check}
        - {pattern: ^fmt\.Print.*$, msg: write to the stream that you were given}
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/hirka-rail/hirka]
