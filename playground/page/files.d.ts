// The bundler reads the project's examples as text.
declare module "*.mc" { const text: string; export default text; }
declare module "*.ru" { const text: string; export default text; }
declare module "*.scm" { const text: string; export default text; }
declare module "*.cfg" { const text: string; export default text; }
declare module "*.ebnf" { const text: string; export default text; }
declare module "*.y" { const text: string; export default text; }
declare module "*.lalrpop" { const text: string; export default text; }
declare module "*.jff" { const text: string; export default text; }
declare module "*.ml" { const text: string; export default text; }
