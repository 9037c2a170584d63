//! Reading Bison's notation, and importing it.

use crate::generator::Generator;
use crate::support::{build, grammar};
use nlalr_core::frontend::yacc;
use nlalr_core::grammar::Grammar;

const CALCULATOR: &str = r#"
%{
  /* a prologue with %% and } in it */
  static const char *close = "%}";
%}
%require "3.8"
%define api.value.type {union { int number; }}
%code requires { struct node { int tag; }; }
%name-prefix = "calc_"
%union { int number; }
%token <std::vector<int>> NUM 300 "number", PLUS _("+")
%token type
%type <number> exp
%destructor { free ($$); } <*> exp
%left PLUS '-'
%nonassoc '<'
%precedence NEG
%start input
%%
unused.rule : 'x'
input : %empty | input line ;
line : '\n' | exp[value] '\n' { printf ("%d }", $value); } | error '\n' | type ' ' '\'' ;
     | 'type' { open ('{'); } exp <int>{ $$ = 1; } ';' { /* } */ } // a comment
exp[result] : "number"
    | exp "+" exp %dprec 1 %merge <join>
    | exp '-' exp
    | exp '<' exp
    | '-' exp %prec NEG { $$ = -$2; }
%%
int main (void) { “not read” }
"#;

fn productions(grammar: &Grammar) -> Vec<String> {
    grammar.productions.ids().map(|id| grammar.display_production(id)).collect()
}

#[test]
fn rules_are_read_and_the_rest_is_skipped() {
    let grammar = yacc::read(CALCULATOR).unwrap();
    let expected = r"unused.rule = 'x'
        input = ()
        input = input line
        line = '\n'
        line = exp '\n'
        line = error '\n'
        line = type ' ' '\''
        {action} = ()
        {action} = ()
        line = 'type' {action} exp {action} ';'
        exp = NUM
        exp = exp PLUS exp
        exp = exp '-' exp
        exp = exp '<' exp
        exp = '-' exp
        input = input end of input";
    assert_eq!(productions(&grammar), expected.lines().map(str::trim).collect::<Vec<_>>());
    let names: Vec<_> = grammar.terminals.iter().map(|terminal| terminal.name.as_str()).collect();
    assert_eq!(names.join(" "), r"$ NUM PLUS type - < NEG x \n error \040 \' 'type' ;");
    assert_eq!(grammar.terminals[grammar.error_terminal.unwrap()].name, "error");
    assert!(build(&grammar, "lalr").unwrap().warnings.is_empty());
}

/// The productions of `text` on one line, without the augmenting one.
fn rules(text: &str) -> String {
    let productions = productions(&yacc::read(text).unwrap());
    productions[..productions.len() - 1].join("; ")
}

#[test]
fn spellings_of_one_token_are_one() {
    for (text, expected) in [
        (r"%% s: '\141' 'a' '\x61' '\u0061' '\U00000061' 'b';", "s = 'a' 'a' 'a' 'a' 'a' 'b'"),
        (r"%% s: '\n' '\012' '\12' '\47' '\'' '\?' '?';", r"s = '\n' '\n' '\n' '\'' '\'' '?' '?'"),
        (r#"%% s: "a" "\141" 'a';"#, r#"s = "a" "\141" 'a'"#),
        ("%% s: error YYerror;", "s = error error"),
        (r#"%token A %token "x" %% s: A "x";"#, r#"s = A "x""#),
        (r#"%token A "x" B "x" %% s: "x" B;"#, "s = A B"),
        (r#"%token A "B" %% s -> u8: 'A' "A" A 'B' 's';"#, r#"s = A A A "B" 's'"#),
    ] {
        assert_eq!(rules(text), expected);
    }
    assert!(build(&yacc::read(r"%left '\53' %% s: s '+' s | 'a';").unwrap(), "lalr").is_ok());
}

#[test]
fn a_brace_in_a_literal_of_go_or_rust_closes_nothing() {
    let go = [
        "`{`",
        "`}`",
        "`\"\n'} // /*`",
        "`\\` + \"`\" + `{`",
        "'`'",
        "1 // `\n",
        "\n#if 0\n`\n#endif\n",
    ];
    let rust =
        ["f::<'_>()", "'l: { '}' }", "r#\"\"}\"#", "br\"\\\"", "\"\n}\"", "/* /* */ } */", "'`'"];
    for (head, actions) in [("%% s", go), ("%% s -> u8", rust), ("%actiontype &'a u8\n%% s", rust)]
    {
        for action in actions {
            let text = format!("{head}: 'a' {{ x = {action} }} | 'b' {{ }} ;");
            assert_eq!(rules(&text), "s = 'a'; s = 'b'", "{text}");
        }
    }
}

#[test]
fn the_notation_of_grmtools_is_read() {
    let text = r#"%grmtools { yacckind: Grmtools }
        %start S
        %parse-generics 'a, T: Clone
        %parse-param names: &'a mut std::vec::Vec<T>
        %avoid_insert "INT"
        %epp INT "a number"
        %expect-unused Spare "?"
        %%
        S -> Result<Vec<(u8, [u8; 2])>, Box<dyn Fn() -> ::std::fmt::Error + 'input>>: S T | ;
        T->&'input str /* a: b */ : 'INT' { $1 }
        Spare -> (): "?" { } ;
        %%
        fn helper<'a>() {}"#;
    assert_eq!(rules(text), r#"S = S T; S = (); T = 'INT'; Spare = "?""#);
}

#[test]
fn line_ends_do_not_matter() {
    let with_returns = yacc::read(&CALCULATOR.replace('\n', "\r\n")).unwrap();
    assert_eq!(productions(&with_returns), productions(&yacc::read(CALCULATOR).unwrap()));
}

#[test]
fn an_import_has_the_same_automaton() {
    let original = yacc::read(CALCULATOR).unwrap();
    let imported = grammar(&yacc::import(&original));
    let shape = |grammar: &Grammar| {
        let automaton = build(grammar, "lalr").unwrap().automaton;
        let rows = automaton.states.iter().map(|state| {
            let reduced: usize = state.reductions.iter().map(|it| it.terminals.len()).sum();
            (state.kernel.len(), state.shifts.len(), state.gotos.len(), reduced, state.errors.len())
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_unstable();
        rows
    };
    assert_eq!(shape(&imported), shape(&original));
    assert!(imported.error_terminal.is_some());
}

#[test]
fn faults_are_named_and_placed() {
    for (text, message, place) in [
        ("", "the file is empty", ""),
        ("%token A\n", "expected a declaration, or the `%%`", ""),
        ("%token A\ns : A ;", "`%%` before the first rule", "s"),
        ("%%\n", "at least one rule", ""),
        ("%%\ns : ‘a’ ;", "a curly quote", "‘"),
        ("%%\ns :\u{a0}'a' ;", "a non-breaking space", "\u{a0}"),
        ("%%\ns : 'a ;", "quotation is never closed", "'"),
        ("%%\ns : 'a' { é ;", "block of code is never closed", "{"),
        ("%%\ns : 'a' /*/", "comment is never closed", "/"),
        ("%%\ns : t ;", "neither a declared token nor a rule", "t"),
        ("%token s\n%%\ns : 'a' ;", "is a token, so it cannot have a rule", "s"),
        ("%start t\n%%\ns : 'a' ;", "is not a rule", "t"),
        ("%%\ns : 'a' %prec s ;", "is a rule, but a token is needed", "s"),
        ("%%\ns : 'a' %prec ;", "a token after `%prec`", ";"),
        ("%left 'a'\n%right 'a'\n%%\ns : 'a' ;", "has a precedence already", "'a'"),
        ("%%\ns : s 'a' ;", "derives no sentence", "s"),
        ("%%\ns : YYEOF 'a' ;", "derives no sentence", "s"),
        ("%%\ns -> u8 'a' ;", "expected a type and `:`", "->"),
        ("%%\ns -> u8 : 'a' { r#\"}\" } ;", "block of code is never closed", "{"),
    ] {
        let fault = &yacc::read(text).unwrap_err()[0];
        assert!(fault.message.contains(message), "{text:?}: {}", fault.message);
        assert_eq!(&text[fault.labels[0].span.range()], place, "{text:?}");
    }
}

#[test]
fn mutated_files_are_read_or_refused() {
    let (original, mut read): (Vec<char>, _) = (CALCULATOR.chars().collect(), 0);
    for seed in 0..3000 {
        let (mut random, mut letters) = (Generator::new(seed), original.clone());
        for _ in 0..=random.below(3) {
            let (from, to) = (random.below(original.len()), random.below(letters.len()));
            let piece = original[from..].iter().take(random.below(4)).copied();
            letters.splice(to..letters.len().min(to + random.below(4)), piece);
        }
        let text: String = letters.into_iter().collect();
        match yacc::read(&text) {
            Ok(mutant) => {
                let states = |it: &Grammar| {
                    build(it, "lalr")
                        .map_or_else(|it| it.states(), |it| Some(it.automaton.states.len()))
                };
                assert_eq!(states(&grammar(&yacc::import(&mutant))), states(&mutant), "{text}");
                read += 1;
            }
            Err(faults) => assert!(
                faults.iter().all(|it| text.get(it.labels[0].span.range()).is_some()),
                "{text}"
            ),
        }
    }
    assert!(read > 500, "{read}");
}
