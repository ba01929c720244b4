import { readFileSync } from "node:fs";
import { Ajv } from "ajv";

type Schema = Record<string, unknown>;

export function schemaFile(name: string): Schema {
  return JSON.parse(readFileSync(`schema/${name}.json`, "utf8"));
}

/** The published schemas are open to later members. Today's output must have none that they leave out. */
function closedResult(): Schema {
  const result = schemaFile("result") as { properties: Schema; definitions: Record<string, Schema> };
  for (const name of ["model", "error"]) result.definitions[name].additionalProperties = false;
  const members = Object.keys({ ...result.properties, ...(schemaFile("batch-line").properties as Schema) });
  return { ...result, propertyNames: { enum: members } };
}

const ajv = new Ajv({
  strictTypes: false,
  schemas: [closedResult(), schemaFile("protocol"), schemaFile("batch-line")],
});

/** How a value departs from a schema such as `result.json` or `protocol.json#/definitions/reply`, if it does. */
export function schemaFault(schema: string, value: unknown): string | undefined {
  return ajv.validate(schema, value) ? undefined : `${ajv.errorsText()} in ${JSON.stringify(value).slice(0, 500)}`;
}
