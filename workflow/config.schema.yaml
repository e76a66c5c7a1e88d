description: The workflow's settings, as a JSON Schema (draft 2020-12). Every key is required.
type: object
properties:
  format_version:
    description: The layout of the config.
    const: 1
  seed:
    description: Every random stream is derived from this number and from what the stream is for.
    type: integer
    minimum: 0
  sample_size:
    description: The size N of each simulated sample.
    type: integer
    minimum: 2
    maximum: 10000
  level:
    description: The level of the tests in the power study.
    $ref: "#/$defs/level"
  orders:
    description: The orders to study. A plugin is studied at those that it supports.
    $ref: "#/$defs/list"
    items: {type: integer, minimum: 1}
  critical_levels:
    description: The levels in the table of critical values.
    $ref: "#/$defs/list"
    items: {$ref: "#/$defs/level"}
  families:
    description: The families in the power study. All built-in ones get critical values.
    $ref: "#/$defs/list"
    items: {type: string}
  plugins:
    description: The plugin families to add, as a list of names, or `all` for every installed one.
    if: {type: string}
    then: {const: all}
    else: {type: array, uniqueItems: true, items: {type: string}}
  replications:
    description: Simulated samples for each alternative, and for the critical values.
    type: object
    properties:
      line: {$ref: "#/$defs/count"}
      circle: {$ref: "#/$defs/count"}
      slow:
        description: The most for a family without a fast statistic; ten times as many under the null.
        $ref: "#/$defs/count"
  chunk_size:
    description: Replications in one job. The results do not depend on it.
    type: integer
    minimum: 1000
    multipleOf: 1000
  level_samples:
    description: Scales the samples of `snakemake audit`, whose full size is 4000.
    type: integer
    minimum: 10
  thorough_checks:
    description: Whether the derivation checks run at full size, or at a size for trying things out.
    type: boolean
  alternatives:
    description: Each grid holds every combination of its lists.
    type: object
    properties:
      normal_by_mu: {$ref: "#/$defs/normal"}
      normal_by_sigma: {$ref: "#/$defs/normal"}
      skew_normal:
        description: Skew-normal distributions of shape alpha, standardized to mean mu and deviation sigma.
        type: object
        properties:
          alpha:
            $ref: "#/$defs/list"
            items: {type: number, minimum: -50, maximum: 50}
          mu: {$ref: "#/$defs/means"}
          sigma: {$ref: "#/$defs/deviations"}
      von_mises:
        description: Mixtures of von Mises distributions that share the concentration kappa.
        type: object
        properties:
          kappa:
            $ref: "#/$defs/list"
            items: {type: number, minimum: 0, maximum: 100}
          models:
            $ref: "#/$defs/list"
            items:
              type: object
              properties:
                name: {type: string, minLength: 1}
                degrees:
                  description: The direction of each mode.
                  $ref: "#/$defs/list"
                  items: {type: number}
                weights:
                  description: The weight of each mode, in any unit.
                  type: array
                  items: {type: number, exclusiveMinimum: 0}

$defs:
  list: {type: array, minItems: 1, uniqueItems: true}
  level: {type: number, exclusiveMinimum: 0, maximum: 0.5}
  count: {type: integer, minimum: 100}
  means:
    $ref: "#/$defs/list"
    items: {type: number}
  deviations:
    $ref: "#/$defs/list"
    items: {type: number, exclusiveMinimum: 0}
  normal:
    type: object
    properties:
      mu: {$ref: "#/$defs/means"}
      sigma: {$ref: "#/$defs/deviations"}
