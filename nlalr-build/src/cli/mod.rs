//! The `nlalr` command. It lives in the library so that what it shares with build scripts can stay private.

mod check;
mod classify;
mod fix;
mod grammar_file;
mod input;
mod limits;
mod lsp;
mod outcome;
mod overwrite;
mod parse;
mod tree;
mod write;

use clap::builder::ValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command};
use grammar_file::GrammarFile;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::methods::Method;
use nlalr_core::pipeline::Settings;
use outcome::Exit;
use std::path::PathBuf;
use std::process::ExitCode;

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    match run(&command().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(exit) => ExitCode::from(exit as u8),
    }
}

fn run(arguments: &ArgMatches) -> Result<(), Exit> {
    let (name, arguments) = arguments.subcommand().ok_or(Exit::WrongCall)?;
    let path = |id| arguments.try_get_one::<PathBuf>(id).ok().flatten().map(PathBuf::as_path);
    let features = arguments.try_get_many::<String>("features").ok().flatten();
    let settings = Settings {
        lowering: lower::Options {
            features: features.into_iter().flatten().cloned().collect(),
            limits: limits::read(arguments),
            is_lalrpop: false,
            tries_all: arguments.get_flag("try"),
        },
        forced_method: arguments.try_get_one::<Method>("method").ok().flatten().copied(),
        ..Settings::default()
    };
    if name == "lsp" {
        return lsp::run(settings);
    }
    let file = GrammarFile::read(path("FILE").ok_or(Exit::WrongCall)?, settings)?;
    match name {
        "check" if arguments.get_flag("json") => check::as_json(&file),
        "check" if arguments.get_flag("fix") => fix::run(file),
        "check" => check::as_text(&file),
        "parse" => parse::run(
            &file,
            &parse::Request {
                input: path("INPUT"),
                start: arguments.get_one::<String>("start").map(String::as_str),
                trace: arguments.get_flag("trace"),
                lines: arguments.get_flag("lines"),
                json: arguments.get_flag("json"),
            },
        ),
        "classify" => classify::run(&file),
        "generate" => write::module(&file, path("output")),
        "report" => write::report(&file, path("output")),
        _ => write::import(&file),
    }
}

fn command() -> Command {
    let path = |id| Arg::new(id).value_parser(ValueParser::path_buf());
    let flag = |id, help| Arg::new(id).long(id).action(ArgAction::SetTrue).help(help);
    let output = || path("output").short('o').long("output");
    let method = Arg::new("method")
        .long("method")
        .value_name("M")
        .value_parser(|name: &str| name.parse::<Method>())
        .help("The construction, such as lalr, nlalr or lrr:2; overrides #[method]");
    let features = Arg::new("features")
        .long("features")
        .value_name("A,B")
        .value_delimiter(',')
        .action(ArgAction::Append)
        .help("The features that #[cfg] finds enabled");
    let on_grammar = |name, about| {
        let file = path("FILE").required(true).help("A .nlg, .lalrpop or .y file");
        Command::new(name).about(about).args([file, features.clone()])
    };
    Command::new("nlalr")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Checks, runs and compiles grammars")
        .after_help(
            "Exit status: 0 success, 1 a fault in the grammar or the input, \
             2 a wrong call or an unreadable file",
        )
        .arg(
            flag("try", "Leaves every conflict to a trial, as #[try] before `grammar;` does")
                .global(true),
        )
        .args(limits::flags())
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            on_grammar(
                "check",
                "Builds the automaton; says what was settled how, and what is left",
            )
            .args([
                method.clone(),
                flag("json", "Prints one JSON object"),
                flag("fix", "Edits the file by the first fix of each conflict, until it builds")
                    .conflicts_with("json"),
            ]),
            on_grammar("parse", "Runs the grammar without compiling it, and prints the tree").args(
                [
                    path("INPUT").help(
                        "The text, or names of terminals if the lexer is not built in \
                     [default: standard input]",
                    ),
                    method.clone(),
                    Arg::new("start")
                        .long("start")
                        .value_name("RULE")
                        .help("The `pub` rule [default: the first]"),
                    flag("trace", "Prints each step of the parser before the tree"),
                    flag("lines", "Takes each line as one input, and prints one line for it"),
                    flag("json", "Prints the lossless tree of any input, and its errors")
                        .conflicts_with_all(["trace", "lines"]),
                ],
            ),
            on_grammar("generate", "Writes the Rust module").args([
                method.clone(),
                output().value_name("OUT").help("Where to write it [default: standard output]"),
            ]),
            on_grammar("classify", "Says which methods take the grammar, with sizes"),
            on_grammar("report", "Writes the automaton as a web page").args([
                method,
                output().value_name("OUT.html").required(true).help("Where to write it"),
            ]),
            Command::new("import")
                .about("Prints a .nlg skeleton of a Bison grammar")
                .arg(path("FILE").required(true).help("A .y file")),
            Command::new("lsp")
                .about("Serves an editor on standard input and output")
                .args([features.clone(), flag("stdio", "Changes nothing; some editors pass it")]),
        ])
}
