//! `nlalr lsp`: a language server on the standard streams.
//!
//! One thread answers, from the tokens of each file and from what analysis has found so far. It
//! never waits for the threads that analyse.

mod analysis;
mod client;
mod document;
mod findings;
mod navigation;
mod outline;
mod presentation;
mod scanner;
mod server;
mod summary;
mod transport;
mod uri;
mod watchers;
mod workspace;

use super::outcome::Exit;
use analysis::{Analyses, Outcome};
use lsp_server::Message;
use nlalr_core::pipeline::Settings;
use server::Server;
use std::sync::mpsc;

enum Event {
    Received(Result<Message, String>),
    Analysed(Outcome),
    Closed,
}

/// Serves until the client leaves. As the protocol says, that is a fault unless it asked first.
pub fn run(settings: Settings) -> Result<(), Exit> {
    let (sender, events) = mpsc::channel();
    let outcomes = sender.clone();
    let deliver = move |outcome| _ = outcomes.send(Event::Analysed(outcome));
    let mut server = Server::new(Analyses::start(settings, deliver));
    std::thread::spawn(move || {
        while let Some(message) = transport::receive(&mut std::io::stdin().lock()) {
            _ = sender.send(Event::Received(message));
        }
        _ = sender.send(Event::Closed);
    });
    for event in events {
        match event {
            Event::Received(Ok(Message::Request(request))) => server.answer(request),
            Event::Received(Ok(Message::Notification(last))) if last.method == "exit" => break,
            Event::Received(Ok(Message::Notification(notification))) => server.heed(notification),
            Event::Received(Ok(Message::Response(_))) => {}
            Event::Received(Err(reason)) => transport::log(&format!("a bad message: {reason}")),
            Event::Analysed(outcome) => server.take(outcome),
            Event::Closed => break,
        }
    }
    if server.is_shut_down() { Ok(()) } else { Err(Exit::Fault) }
}
