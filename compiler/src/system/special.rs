//! The keywords that the expander itself implements, each declared once.

macro_rules! special_forms {
    ($($variant:ident $name:literal $usage:literal $meaning:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Special {
            $($variant,)*
        }

        impl Special {
            pub const ALL: &[Special] = &[$(Special::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Special::$variant => $name,)*
                }
            }

            /// How the form is written.
            pub fn usage(self) -> &'static str {
                match self {
                    $(Special::$variant => $usage,)*
                }
            }

            pub fn documentation(self) -> String {
                let meaning = match self {
                    $(Special::$variant => $meaning,)*
                };
                format!("`{}`: {meaning}", self.usage())
            }
        }
    };
}

special_forms! {
    Quote "quote" "(quote datum)"
        "`datum` itself, unevaluated. `'datum` is short for it."
    Quasiquote "quasiquote" "(quasiquote template)"
        "`template` as data, with the parts marked by `,` and `,@` evaluated."
    If "if" "(if test consequent [alternative])"
        "evaluates `consequent` unless `test` is `#f`, and `alternative` if it is."
    Lambda "lambda" "(lambda (parameter ... [. rest]) body ...)"
        "a procedure. A lone name in place of the parameters takes all the arguments as a list."
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)"
        "a procedure that runs the first clause that accepts its arguments."
    Set "set!" "(set! variable expression)"
        "stores a new value in `variable`."
    Begin "begin" "(begin form ...)"
        "evaluates the forms in order, and gives the value of the last."
    Let "let" "(let [name] ((variable value) ...) body ...)"
        "binds the variables for `body`. With `name`, the body can call itself by that name."
    LetStar "let*" "(let* ((variable value) ...) body ...)"
        "binds the variables one by one, so that each value may use those before it."
    Letrec "letrec" "(letrec ((variable value) ...) body ...)"
        "binds variables whose values, usually procedures, refer to each other."
    LetrecStar "letrec*" "(letrec* ((variable value) ...) body ...)"
        "as `letrec`, but each value may also use the values before it."
    LetValues "let-values" "(let-values (((variable ...) expression) ...) body ...)"
        "binds the several values of each expression."
    LetStarValues "let*-values" "(let*-values (((variable ...) expression) ...) body ...)"
        "as `let-values`, but each expression may use the variables before it."
    Do "do" "(do ((variable initial [step]) ...) (test result ...) command ...)"
        "runs the commands and steps the variables until `test` holds."
    Cond "cond" "(cond (test expression ...) ... [(else expression ...)])"
        "evaluates the first clause whose test is not `#f`."
    Case "case" "(case key ((datum ...) expression ...) ... [(else expression ...)])"
        "evaluates the first clause with a datum that is `eqv?` to `key`."
    And "and" "(and test ...)"
        "`#f` as soon as a test is; otherwise the value of the last."
    Or "or" "(or test ...)"
        "the value of the first test that is not `#f`; otherwise `#f`."
    When "when" "(when test expression ...)"
        "evaluates the expressions unless `test` is `#f`."
    Unless "unless" "(unless test expression ...)"
        "evaluates the expressions if `test` is `#f`."
    Define "define" "(define name value)"
        "defines a variable. `(define (name parameter ...) body ...)` defines a procedure."
    DefineValues "define-values" "(define-values (variable ... [. rest]) expression)"
        "defines a variable for each value of `expression`."
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)"
        "defines a new type, with procedures to make, recognise, read and change its records. \
         R6RS's form is `(define-record-type name clause ...)`, with clauses such as `fields`, \
         `parent` and `protocol`; there `name` may be `(name constructor predicate)`."
    RecordTypeDescriptor "record-type-descriptor" "(record-type-descriptor record-name)"
        "the record type of that name, as a value."
    RecordConstructorDescriptor "record-constructor-descriptor"
        "(record-constructor-descriptor record-name)"
        "the constructor descriptor of the record type of that name."
    ConstantRecordType "%constant-record-type" "(%constant-record-type name size)"
        "a record type that is a constant of the program."
    OneOf "%one-of" "(%one-of name choice ...)"
        "the symbol `name`, which must be one of the choices."
    DefineSyntax "define-syntax" "(define-syntax keyword (syntax-rules ...))"
        "defines a macro. In place of the rules may stand a procedure from syntax to syntax."
    LetSyntax "let-syntax" "(let-syntax ((keyword (syntax-rules ...)) ...) body ...)"
        "binds macros for `body`."
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((keyword (syntax-rules ...)) ...) body ...)"
        "as `let-syntax`, but the macros may use each other."
    SplicingLetSyntax "%r6rs:let-syntax" "(let-syntax ((keyword transformer) ...) form ...)"
        "binds macros for the forms, which are spliced into the body around them."
    SplicingLetrecSyntax "%r6rs:letrec-syntax" "(letrec-syntax ((keyword transformer) ...) form ...)"
        "as `let-syntax`, but the macros may use each other."
    SyntaxRules "syntax-rules" "(syntax-rules [ellipsis] (literal ...) (pattern template) ...)"
        "a hygienic macro that rewrites a use by the first rule whose pattern matches."
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern [test] result) ...)"
        "evaluates the `result` of the first pattern that fits the syntax, if its `test` holds."
    Template "syntax" "(syntax template)"
        "the syntax of `template`, with its pattern variables filled in. `#'template` is short for it."
    Quasisyntax "quasisyntax" "(quasisyntax template)"
        "as `syntax`, with the parts marked by `#,` and `#,@` evaluated. ``#`template`` is short for it."
    Unsyntax "unsyntax" "(unsyntax expression)"
        "within `quasisyntax`, the value of `expression`. `#,expression` is short for it."
    UnsyntaxSplicing "unsyntax-splicing" "(unsyntax-splicing expression)"
        "within `quasisyntax`, the items of a list. `#,@expression` is short for it."
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)"
        "stops the compilation with an error; for macros that check their operands."
    Include "include" "(include \"file\" ...)"
        "the forms of the files, as if they stood here in a `begin`."
    IncludeCi "include-ci" "(include-ci \"file\" ...)"
        "as `include`, with identifiers folded to lower case."
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... [(else form ...)])"
        "the forms of the first clause whose features and libraries are present."
    Import "import" "(import import-set ...)"
        "makes the exports of libraries visible; `only`, `except`, `prefix` and `rename` adapt them."
    DefineLibrary "define-library"
        "(define-library (name ...) (export name ...) (import import-set ...) (begin form ...))"
        "defines a library."
    Library "%r6rs:library" "(library (name ...) (export name ...) (import import-set ...) form ...)"
        "defines a library, as R6RS writes it."
    Module "module" "(module [name] (export ...) form ...)"
        "definitions of which only the exports are seen outside; with `name`, only after \
         `(import name)`."
    Interface "%interface" "(%interface name outer inner ...)"
        "makes `name` that of a module which exports each `inner` as `outer`."
    Alias "alias" "(alias new old)"
        "gives `new` the binding of `old`."
    Export "%chez:export" "(export name ...)"
        "among the definitions of a library, adds to its exports; `(import import-set ...)` there \
         exports all of those."
    Meta "meta" "(meta define name value)"
        "a definition, or any other form, that is run while expanding, for transformers to use."
    DefineProperty "define-property" "(define-property name key value)"
        "attaches a value to the binding of `name`, for transformers to look up."
    FluidLetSyntax "fluid-let-syntax" "(fluid-let-syntax ((keyword transformer) ...) body ...)"
        "changes what the keywords mean while `body` is expanded, even where a macro wrote them."
    ChezCase "%chez:case" "(case key ((datum ...) expression ...) ... [(else expression ...)])"
        "evaluates the first clause with a datum that is `equal?` to `key`."
    Declare "declare" "(declare declaration ...)"
        "advice to MIT Scheme's compiler, which is ignored."
    TheEnvironment "the-environment" "(the-environment)"
        "at the top level of a program, the interaction environment."
    Else "else" "(else expression ...)"
        "the last clause of a `cond`, `case`, `guard` or `cond-expand`."
    Arrow "=>" "(test => receiver)"
        "in a clause of `cond`, `case` or `guard`, passes the value tested to a procedure."
    Underscore "_" "_"
        "in a pattern of `syntax-rules`, matches anything and binds nothing."
    Ellipsis "..." "pattern ..."
        "in `syntax-rules`, repeats the pattern or template before it."
    Unquote "unquote" "(unquote expression)"
        "within `quasiquote`, the value of `expression`. `,expression` is short for it."
    UnquoteSplicing "unquote-splicing" "(unquote-splicing expression)"
        "within `quasiquote`, the items of a list. `,@expression` is short for it."
    Features "%features" "(%features)"
        "the list of the features that `cond-expand` knows."
    Quiet "%quiet" "(%quiet expression)"
        "`expression`, which is not echoed at top level."
    Global "%global" "(%global variable)"
        "the top-level variable, even where a local one masks it; also as the target of `set!`."
    DefineGlobal "%define-global" "(%define-global name value)"
        "an expression that defines a top-level variable."
}

impl Special {
    pub fn shown_name(self) -> &'static str {
        super::unqualified(self.name())
    }

    /// Where a keyword belongs that cannot start an expression.
    pub fn proper_place(self) -> Option<&'static str> {
        use Special::*;
        Some(match self {
            Define | DefineValues | DefineRecordType | DefineSyntax | Import | Module | Alias
            | Meta | DefineProperty | Declare => {
                "at top level, or in the body of a procedure or `let`"
            }
            DefineLibrary | Library | TheEnvironment => "at the top level of a program",
            Export => "among the definitions of a library",
            SyntaxRules => "in `define-syntax`, `let-syntax` or `letrec-syntax`",
            Else => "at the start of the last clause of a `cond` or `case`",
            Arrow => "after the test in a clause of `cond` or `case`",
            Underscore | Ellipsis => "in the rules of a macro",
            Unsyntax | UnsyntaxSplicing => "within a `quasisyntax` template",
            Unquote | UnquoteSplicing => "within a `quasiquote` template",
            _ => return None,
        })
    }
}
