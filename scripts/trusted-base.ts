// Measures the code that an accepted certificate relies on, from the import graph. Run alone, it updates the tables of
// docs/guide/certificates.md; with `--files`, it lists each row's files instead.
import { readdirSync, readFileSync, writeFileSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const PAGE = join(ROOT, "docs/guide/certificates.md");
const [START, END] = ["<!-- trusted base -->", "<!-- end of trusted base -->"];

/** Files that no common row before it has. `shared` counts the lines of those that an engine or a plan imports too. */
interface Row {
  name: string;
  files: string[];
  lines: number;
  shared: number;
}

/** The parts that every check runs, and what each kind of certificate adds to them. */
interface TrustedBase {
  common: Row[];
  kinds: Row[];
}

function nodesIn(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

function resolved(importer: string, specifier: string): string[] {
  if (specifier === "#host") return ["src/host/node/index.ts"];
  return specifier.startsWith(".") && specifier.endsWith(".js")
    ? [join(dirname(importer), specifier.replace(/js$/, "ts"))]
    : [];
}

class ImportGraph {
  private readonly sources = new Map<string, ts.SourceFile>();

  source(file: string): ts.SourceFile {
    if (!this.sources.has(file))
      this.sources.set(file, ts.createSourceFile(file, readFileSync(join(ROOT, file), "utf8"), ts.ScriptTarget.Latest));
    return this.sources.get(file) as ts.SourceFile;
  }

  /** What a piece of a file imports, at once or on demand. Types are gone before the code runs. */
  importsIn(file: string, piece: ts.Node = this.source(file)): string[] {
    return nodesIn(piece).flatMap((node) => {
      const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
      const isStatic = ts.isImportDeclaration(node)
        ? !node.importClause?.isTypeOnly
        : ts.isExportDeclaration(node) && !node.isTypeOnly;
      const specifier = isDynamic
        ? node.arguments[0]
        : isStatic
          ? (node as ts.ImportDeclaration).moduleSpecifier
          : undefined;
      return specifier && ts.isStringLiteral(specifier) ? resolved(file, specifier.text) : [];
    });
  }

  /** The files that an expression of a file imports, or takes a name from. */
  filesUsedBy(file: string, expression: ts.Node): string[] {
    const namesIn = (root: ts.Node): string[] =>
      nodesIn(root)
        .filter(ts.isIdentifier)
        .map(({ text }) => text);
    const used = new Set(namesIn(ts.isPropertyAssignment(expression) ? expression.initializer : expression));
    const declarations = this.source(file).statements.filter(ts.isImportDeclaration);
    const named = declarations.filter((declaration) => namesIn(declaration).some((name) => used.has(name)));
    return [expression, ...named].flatMap((piece) => this.importsIn(file, piece));
  }

  /** The members of the first object in a file that has this name, as a variable or as a member of another. */
  membersOf(file: string, name: string): Map<string, ts.Node> {
    const nameOf = (node: ts.NamedDeclaration): string => (node.name as ts.Identifier).text;
    const holders = nodesIn(this.source(file)).filter(
      (node) => ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node),
    );
    const object = holders.find((node) => nameOf(node) === name)?.initializer;
    if (!object || !ts.isObjectLiteralExpression(object)) throw new Error(`${file} has no object \`${name}\``);
    return new Map(object.properties.map((member) => [nameOf(member), member]));
  }

  /** The imports of a `leaf` are not followed, and a file in `leftOut` is not entered. */
  closure(roots: string[], leaves: string[] = [], leftOut: string[] = []): Set<string> {
    const files = new Set(roots);
    for (const file of files) {
      if (!leaves.includes(file)) for (const next of this.importsIn(file)) if (!leftOut.includes(next)) files.add(next);
    }
    return files;
  }
}

export function trustedBase(): TrustedBase {
  const graph = new ImportGraph();
  const families = readdirSync(join(ROOT, "src/families"))
    .map((name) => ({ name, table: `src/families/${name}/family.ts` }))
    .filter(({ table }) => existsSync(join(ROOT, table)));
  const tables = families.map(({ table }) => table);
  const rootsOf = (file: string, object: string): [string, string[]][] =>
    [...graph.membersOf(file, object)].map(([name, member]) => [name, graph.filesUsedBy(file, member)]);
  const familyPart = (table: string, name: string): string[] => new Map(rootsOf(table, "family")).get(name) ?? [];
  const searching = graph.closure(
    tables.flatMap((table) => [...familyPart(table, "engines"), ...familyPart(table, "plan")]),
    tables,
  );

  const counted = new Set<string>();
  const rowOf = (name: string, reached: Set<string>): Row => {
    const files = [...reached].filter((file) => !counted.has(file)).sort();
    const linesOf = (some: string[]): number =>
      some.reduce((sum, file) => sum + graph.source(file).text.split("\n").length - 1, 0);
    return { name, files, lines: linesOf(files), shared: linesOf(files.filter((file) => searching.has(file))) };
  };
  const commonRow = (name: string, reached: Set<string>): Row => {
    const row = rowOf(name, reached);
    for (const file of row.files) counted.add(file);
    return row;
  };

  const verifier = "src/kernel/certificate/verify.ts";
  const everywhere = rootsOf(verifier, "COMMON_CHECKERS");
  const checkers = everywhere.flatMap(([, roots]) => roots);
  const call = graph.closure(["src/library/check.ts"], tables, checkers);
  const within = (...folders: string[]): Set<string> =>
    new Set([...call].filter((file) => folders.some((folder) => file.startsWith(`src/${folder}/`))));
  const common = [
    commonRow("formulas, fractions and limits", within("formula", "base", "host")),
    commonRow("other spellings, and warnings", within("syntax/informal", "syntax/doubts")),
    commonRow("the readers", within("syntax")),
    commonRow("options, logics, and the choice of a checker", call),
  ];
  const kindsOf = ({ name, table }: { name: string; table: string }): [string, string[]][] =>
    [["model", familyPart(table, "evaluate")] as [string, string[]], ...rootsOf(table, "checkers")].map(
      ([kind, roots]) => [`\`${kind}\`${name === "goedel" ? "" : `, in ${name}`}`, roots],
    );
  const kinds = [
    ...families.flatMap(kindsOf),
    ...everywhere.map(([kind, roots]): [string, string[]] => [`\`${kind}\``, roots]),
  ];
  return { common, kinds: kinds.map(([name, roots]) => rowOf(name, graph.closure(roots, tables))) };
}

function tablesOf({ common, kinds }: TrustedBase): string {
  const line = (...cells: (string | number)[]): string =>
    `| ${cells.map((cell) => cell.toLocaleString("en")).join(" | ")} |`;
  const sum = (of: (row: Row) => number): number => common.reduce((total, row) => total + of(row), 0);
  const [files, lines] = [sum((row) => row.files.length), sum((row) => row.lines)];
  return [
    line("In every check", "Files", "Lines"),
    line("-", "-:", "-:"),
    ...common.map((row) => line(row.name, row.files.length, row.lines)),
    line("**together**", files, lines),
    "",
    line(
      "Kind of certificate",
      "Further files",
      "Further lines",
      "Of these, shared with a search",
      "All files",
      "All lines",
    ),
    line("-", "-:", "-:", "-:", "-:", "-:"),
    ...kinds.map((row) =>
      line(row.name, row.files.length, row.lines, row.shared, files + row.files.length, lines + row.lines),
    ),
  ].join("\n");
}

export function updatedPage(page: string, base: TrustedBase): string {
  return `${page.slice(0, page.indexOf(START))}${START}\n\n${tablesOf(base)}\n\n${page.slice(page.indexOf(END))}`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (process.argv.includes("--files")) {
    for (const { name, files } of Object.values(trustedBase()).flat()) console.log([name, ...files].join("\n  "));
  } else writeFileSync(PAGE, updatedPage(readFileSync(PAGE, "utf8"), trustedBase()));
}
