// Turns plain TypeScript classes into AssemblyScript. docs/internals/compiled-classes.md gives the rules that they follow.
import { readFileSync } from "node:fs";
import ts from "typescript";

const { SyntaxKind } = ts;
const SCALAR_BYTES = { Int: 4, number: 8, boolean: 1 };
const ARRAYS = ["Int8Array", "Uint8Array", "Int32Array", "Float32Array", "Float64Array"];
const BUILT_IN = { "Math.min": "min", "Math.max": "max", "Math.sqrt": "sqrt<f64>", "Math.ceil": "ceil<f64>" };
/** The fields of the prelude's own class. */
const INT_LIST = [
  { name: "items", type: "Int32Array", isReadonly: false },
  { name: "length", type: "Int", isReadonly: false },
];
const OPTIONAL = " | undefined";
const MAX_CALLBACK_PARAMETERS = 3;

/**
 * Returns the AssemblyScript of the files, and by class the layout that src/solvers/compiled/memory.ts needs.
 * `implementations` names the one class for each interface.
 */
export function translateClasses(files, implementations) {
  const statements = files
    .map((file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true))
    .flatMap((source) => source.statements.filter((each) => !ts.isImportDeclaration(each) && !hasTag(each, "script")));
  const namesOf = (isWanted) => statements.filter(isWanted).map(({ name }) => name.text);
  const integers = namesOf(
    (each) => ts.isEnumDeclaration(each) || (ts.isTypeAliasDeclaration(each) && each.type.getText() === "Int"),
  );
  const types = new Map([
    ...[...Object.keys(SCALAR_BYTES), ...ARRAYS, "IntList", ...namesOf(ts.isClassDeclaration)].map((name) => [
      name,
      name,
    ]),
    ...integers.map((name) => [name, "Int"]),
    ...Object.entries(implementations),
  ]);
  const layouts = { IntList: layoutOf(INT_LIST, [], []) };
  const parts = statements.map((statement) => {
    if (!ts.isClassDeclaration(statement)) return print(statement);
    const { source, layout } = translateClass(statement, types);
    layouts[statement.name.text] = layout;
    return source;
  });
  for (const [name, className] of Object.entries(implementations)) parts.push(`type ${name} = ${className};`);
  return { source: parts.join("\n"), layouts };
}

function translateClass(declaration, types) {
  const className = declaration.name.text;
  const fields = declaration.members
    .flatMap((member) => (ts.isConstructorDeclaration(member) ? member.parameters : [member]))
    .filter((member) => ts.isPropertyDeclaration(member) || ts.isParameterPropertyDeclaration(member, member.parent))
    .filter((member) => member.name.text !== "compiled" && !hasTag(member, "script") && types.has(typeOfField(member)))
    .map((member) => ({
      name: member.name.text,
      type: types.get(typeOfField(member)),
      isOptional: member.type?.getText().endsWith(OPTIONAL),
      isReadonly: (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Readonly) !== 0,
    }));
  const methods = declaration.members.filter((member) => ts.isMethodDeclaration(member) || ts.isAccessor(member));
  const compiled = methods.filter((method) => !["script", "callback", "twin"].some((tag) => hasTag(method, tag)));
  const twins = methods.filter((method) => hasTag(method, "twin"));
  const callbacks = methods.filter((method) => hasTag(method, "callback"));
  const entries = compiled.filter((method) => isDispatch(method.body.statements[0]));
  for (const method of [...callbacks, ...entries]) {
    if (method.parameters.some(({ type }) => !(types.get(type?.getText()) in SCALAR_BYTES)))
      refuse(method, "only numbers and booleans pass between JavaScript and WebAssembly");
  }
  for (const method of callbacks) {
    if (method.parameters.length > MAX_CALLBACK_PARAMETERS) refuse(method, "a callback has too many parameters");
  }
  const outerName = (method) => `${className}_${method.name.text}`;
  const parameters = (method) => method.parameters.map(print);
  const args = (method) => method.parameters.map(({ name }) => name.text);
  const signature = (method, ...first) => `(${[...first, ...parameters(method)]}): ${print(method.type)}`;
  const handingOver = (method, ...first) =>
    `@inline ${method.name.text}${signature(method)} { return ${outerName(method)}(${[...first, ...args(method)]}); }`;
  const lines = [
    `@unmanaged class ${className} {`,
    ...fields.map(({ name, type, isOptional }) => `${name}: ${type}${isOptional ? " | null" : ""};`),
    ...compiled.map((method) => (ts.isAccessor(method) || hasTag(method, "inline") ? "@inline " : "") + print(method)),
    ...callbacks.map((method) => handingOver(method)),
    ...twins.map((method) => handingOver(method, "this")),
    "}",
    ...callbacks.map(
      (method) =>
        `@external("script", "${outerName(method)}") declare function ${outerName(method)}${signature(method)};`,
    ),
    ...entries.map(
      (method) =>
        `export function ${outerName(method)}${signature(method, `self: ${className}`)} { return self.${method.name.text}(${args(method)}); }`,
    ),
  ];
  return { source: lines.join("\n"), layout: layoutOf(fields, entries, callbacks) };
}

/** As AssemblyScript lays a class out: the fields in their order, each at a multiple of its size. */
function layoutOf(fields, entries, callbacks) {
  let bytes = 0;
  const placed = fields.map(({ name, type, isReadonly }) => {
    const size = SCALAR_BYTES[type] ?? 4;
    bytes = (Math.ceil(bytes / size) + 1) * size;
    return [name, type, bytes - size, isReadonly];
  });
  return {
    bytes,
    fields: placed,
    entries: entries.map(({ name, type }) => [name.text, type.getText() === "boolean"]),
    callbacks: callbacks.map(({ name }) => name.text),
  };
}

function typeOfField({ type, initializer }) {
  if (type) return type.getText().replace(OPTIONAL, "");
  if (ts.isNewExpression(initializer)) return initializer.expression.getText();
  if (ts.isNumericLiteral(initializer) || initializer.getText() === "Infinity") return "number";
  return ["true", "false"].includes(initializer.getText()) ? "boolean" : undefined;
}

/** The text of a node, with what AssemblyScript lacks or would read otherwise rewritten. */
function print(node) {
  if ([SyntaxKind.ExportKeyword, SyntaxKind.PrivateKeyword].includes(node.kind)) return "";
  if (isDispatch(node) || isGuardedBy(node, "globalThis.CHECKS_INVARIANTS")) return ";";
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "ArrayLike") return "Int32Array";
  if (ts.isPropertyAccessExpression(node) && Object.hasOwn(BUILT_IN, node.getText())) return BUILT_IN[node.getText()];
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name)) {
    if (hasEffect(node.initializer)) refuse(node, "only a plain name or field can be taken apart");
    const object = print(node.initializer);
    return node.name.elements
      .map(({ name, propertyName }) => `${name.text} = ${object}.${(propertyName ?? name).text}`)
      .join();
  }
  // AssemblyScript sees only of this form that the loop has no end.
  if (ts.isForStatement(node) && !node.initializer && !node.condition && !node.incrementor)
    return `while (true) ${print(node.statement)}`;
  if (ts.isBinaryExpression(node)) {
    const { left, right, operatorToken } = node;
    if (operatorToken.kind === SyntaxKind.SlashToken) return `(f64(${print(left)}) / f64(${print(right)}))`;
    if (operatorToken.kind === SyntaxKind.BarToken && right.getText() === "0") return `i32(${print(left)})`;
  }
  const target = updatedBy(node);
  // AssemblyScript would evaluate the target twice.
  if (target && hasEffect(target)) refuse(node, "what is updated in place must have no effect of its own");
  const source = node.getSourceFile().text;
  let [text, end] = ["", node.getStart()];
  ts.forEachChild(node, (child) => {
    text += source.slice(end, child.getStart()) + print(child);
    end = child.end;
  });
  return text + source.slice(end, node.end);
}

/** The `x` of `x++` or `x += 1`, or of `x = 1` where that is itself used as a value. */
function updatedBy(node) {
  if ([SyntaxKind.PlusPlusToken, SyntaxKind.MinusMinusToken].includes(node.operator)) return node.operand;
  const kind = node.operatorToken?.kind;
  if (kind === SyntaxKind.EqualsToken) return ts.isExpressionStatement(node.parent) ? undefined : node.left;
  return kind >= SyntaxKind.FirstCompoundAssignment && kind <= SyntaxKind.LastCompoundAssignment
    ? node.left
    : undefined;
}

function hasEffect(node) {
  return ts.isCallExpression(node) || updatedBy(node) !== undefined || Boolean(ts.forEachChild(node, hasEffect));
}

function isDispatch(node) {
  return isGuardedBy(node, "this.compiled");
}

function isGuardedBy(node, condition) {
  return node !== undefined && ts.isIfStatement(node) && node.expression.getText() === condition;
}

function hasTag(node, name) {
  return ts.getJSDocTags(node).some(({ tagName }) => tagName.text === name);
}

function refuse(node, reason) {
  const source = node.getSourceFile();
  throw new Error(`${source.fileName}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${reason}`);
}
