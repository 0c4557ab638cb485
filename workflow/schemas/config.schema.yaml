# A `description` completes the message "X is not ...". docs/configuration.md explains the keys.
# A graph, costs and a method also take the options of `solve`. pipeline/config.py adds those, and
# checks alpha, budgets and names.
$schema: "https://json-schema.org/draft/2020-12/schema"
type: object
additionalProperties: false
required: [graphs, studies]
properties:
  graph_dir: {type: [string, "null"], description: the path of a folder}
  seeds_per_job: {type: [integer, "null"], minimum: 1, description: a positive whole number}
  graphs:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/graph"}
  weights:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/costs"}
  studies:
    type: object
    propertyNames:
      pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]*$(?!\n)'
      maxLength: 240
      not:
        enum: [all, cache, reference, search, search_batch, trace_search, fetch_graph,
               prepare_graph, build_instance, draw_samples, prove_bound, stamp]
      description: a free name for a study, of letters, digits and _.- (rules' names, cache and reference are taken)
    additionalProperties: {$ref: "#/$defs/study"}

$defs:
  name:
    type: string
    pattern: '^\w[\w.+ -]*$'
    description: a name of letters, digits, spaces and _.+- that starts with a letter or digit
  path: {type: string, minLength: 1, description: the path of a file}
  count: {type: integer, minimum: 1, description: a positive whole number}
  samples: {type: integer, minimum: 1, maximum: 10000000, description: a whole number from 1 to 10000000}
  budget: {type: [string, number], description: a number or arithmetic in n}
  labels:
    type: array
    description: "a list, such as [A, B]"
    items: {type: [string, integer], description: "a label; put it in quotes, so that YAML keeps it as text"}

  costs:
    type: object
    properties:
      path: {$ref: "#/$defs/path"}

  method:
    type: object
    required: [algorithm, evaluator]
    properties:
      name: {type: string, pattern: '^[^=+@\s-][^\n\r\t]*$(?!\n)', description: "a line of text that starts with none of = + - @"}

  graph:
    type: object
    properties:
      path: {$ref: "#/$defs/path"}
      url: {type: string}
      fingerprint: {type: string, pattern: "^[0-9a-f]{64}$", description: a SHA-256 in 64 hex digits}
      ioh: {type: integer, minimum: 2100, maximum: 2139, description: a number from 2100 to 2139}
      budget: {$ref: "#/$defs/budget"}
      items:
        type: [array, integer]
        minimum: 1
        maximum: 10000000
        items: {$ref: "#/$defs/labels/items"}
        description: a list of labels, or their number
      generate:
        type: object
        additionalProperties: false
        required: [vertices]
        properties:
          vertices: {type: integer, minimum: 2, maximum: 10000000}
          links: {$ref: "#/$defs/count"}
          clustering: {type: number, minimum: 0, maximum: 1}
          seed: {type: integer, minimum: 0}

  study:
    type: object
    additionalProperties: false
    required: [graphs, methods]
    properties:
      <<: &grid
        graphs: {type: array, minItems: 1, items: {type: string}}
        weights:
          type: array
          minItems: 1
          items: {type: string, pattern: "^[^=+@-]", description: "iid, degree, a name under `weights` or a path"}
        budgets: {type: array, minItems: 1, items: {$ref: "#/$defs/budget"}}
        targets:
          type: array
          minItems: 1
          items: {type: [number, string], description: "a value, or a share such as 90%"}
        chance:
          type: array
          minItems: 1
          items:
            type: object
            additionalProperties: false
            properties:
              alpha: {type: number, description: a number}
              samples:
                type: [array, integer]
                minItems: 1
                minimum: 1
                maximum: 10000000
                items: {$ref: "#/$defs/samples"}
                description: a list of whole numbers from 1 to 10000000
        methods: {type: array, minItems: 1, items: {$ref: "#/$defs/method"}}
        iterations:
          type: [integer, array]
          <<: &length {minimum: 1, maximum: 1000000000000, description: a whole number from 1 to 1e12}
          minItems: 1
          items: {type: integer, <<: *length}
        fresh_samples: {type: boolean}
        runs: {$ref: "#/$defs/count"}
      more_grids:
        type: array
        items: {type: object, additionalProperties: false, properties: *grid}
      figures:
        type: object
        additionalProperties: false
        properties:
          graph: {type: string}
          budget: {$ref: "#/$defs/budget"}
          samples: {$ref: "#/$defs/samples"}
          seed: {$ref: "#/$defs/count"}
