//! `yo lsp`: the language server. It keeps the open files, and puts every question to the self-hosted compiler.

mod question;
mod rename;
mod requests;
mod transport;
mod workspace;

pub use question::answer;

use crate::cache;
use anyhow::Result;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::*;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::process::ExitCode;
use std::{io, mem};
use workspace::{Remark, Workspace, canonical, path_of};

#[derive(Default)]
struct Server {
    workspace: Workspace,
    /// The open files are to be checked again.
    is_stale: bool,
    /// The files that have diagnostics, and those that have changed since they were last told of theirs.
    to_report: BTreeSet<String>,
    is_shut_down: bool,
}

pub fn serve() -> Result<ExitCode> {
    question::own_program()?;
    let messages = transport::read_in_background();
    let mut server = Server::default();
    // Edits that have piled up are taken together, and checked once.
    while let Ok(first) = messages.recv() {
        for message in [first].into_iter().chain(messages.try_iter()) {
            match message {
                Ok(Message::Request(request)) => send(server.respond(request))?,
                Ok(Message::Notification(exit)) if exit.method == notification::Exit::METHOD => {
                    return Ok(ExitCode::from(u8::from(!server.is_shut_down)));
                }
                Ok(Message::Notification(notification)) => log_failure(server.take_note(notification)),
                Ok(Message::Response(_)) => {}
                Err(reason) => transport::refuse(&reason)?,
            }
        }
        if mem::take(&mut server.is_stale) {
            log_failure(server.publish_diagnostics());
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

fn log_failure(outcome: Result<()>) {
    if let Err(error) = outcome {
        eprintln!("yo lsp: {error:#}");
    }
}

fn initialize(_: &mut Workspace, _: serde_json::Value) -> Result<InitializeResult> {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let capabilities = ServerCapabilities {
        text_document_sync: Some(synchronisation.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into()]),
            ..Default::default()
        }),
        ..Default::default()
    };
    let server_info = Some(ServerInfo { name: "yo".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
    Ok(InitializeResult { capabilities, server_info })
}

impl Server {
    fn respond(&mut self, request: Request) -> Response {
        match request.method.as_str() {
            request::Initialize::METHOD => self.handle(request, initialize),
            request::DocumentSymbolRequest::METHOD => self.handle(request, requests::symbols),
            request::GotoDefinition::METHOD => self.handle(request, requests::definition),
            request::References::METHOD => self.handle(request, requests::references),
            request::Rename::METHOD => self.handle(request, rename::rename),
            request::HoverRequest::METHOD => self.handle(request, requests::hover),
            request::Completion::METHOD => self.handle(request, requests::completion),
            request::Formatting::METHOD => self.handle(request, requests::formatting),
            request::Shutdown::METHOD => {
                self.is_shut_down = true;
                Response::new_ok(request.id, ())
            }
            method => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("no method {method}")),
        }
    }

    fn handle<P: serde::de::DeserializeOwned, R: serde::Serialize>(
        &mut self,
        request: Request,
        handler: fn(&mut Workspace, P) -> Result<R>,
    ) -> Response {
        match serde_json::from_value(request.params).map(|params| handler(&mut self.workspace, params)) {
            Ok(Ok(result)) => Response::new_ok(request.id, result),
            Ok(Err(error)) => Response::new_err(request.id, ErrorCode::RequestFailed as i32, format!("{error:#}")),
            Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> Result<()> {
        let path = match method.as_str() {
            notification::DidOpenTextDocument::METHOD => {
                let document = serde_json::from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.set_text(&document.uri, document.text)?
            }
            notification::DidChangeTextDocument::METHOD => {
                let params: DidChangeTextDocumentParams = serde_json::from_value(params)?;
                let url = params.text_document.uri;
                let mut text = self.workspace.text(&path_of(&url)?).cloned().unwrap_or_default();
                params.content_changes.into_iter().for_each(|change| transport::apply(change, &mut text));
                self.workspace.set_text(&url, text)?
            }
            notification::DidSaveTextDocument::METHOD => {
                self.workspace.forget_entries();
                path_of(&serde_json::from_value::<DidSaveTextDocumentParams>(params)?.text_document.uri)?
            }
            notification::DidCloseTextDocument::METHOD => {
                let path = path_of(&serde_json::from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri)?;
                self.workspace.close(&path);
                path
            }
            _ => return Ok(()),
        };
        self.to_report.insert(path);
        self.is_stale = true;
        Ok(())
    }

    fn publish_diagnostics(&mut self) -> Result<()> {
        let library = canonical(cache::library_copies()?);
        let paths = self.workspace.open_paths().into_iter().filter(|path| !Path::new(path).starts_with(&library));
        let entries = BTreeSet::from_iter(paths.map(|path| self.workspace.entry_of(&path)));
        let mut by_path = HashMap::<String, Vec<Diagnostic>>::new();
        for entry in entries {
            let failure = |error| vec![Remark { message: format!("{error:#}"), location: None, notes: Vec::new() }];
            for remark in self.workspace.check(&entry).map_or_else(failure, |report| report.diagnostics) {
                let path = remark.location.as_ref().map_or_else(|| entry.clone(), |place| canonical(&place.path));
                let (diagnostic, known) = (self.diagnostic_of(remark), by_path.entry(path).or_default());
                if !known.contains(&diagnostic) {
                    known.push(diagnostic);
                }
            }
        }
        let mut paths = mem::replace(&mut self.to_report, by_path.keys().cloned().collect());
        paths.extend(by_path.keys().cloned());
        for path in paths {
            let diagnostics = by_path.remove(&path).unwrap_or_default();
            let params = PublishDiagnosticsParams::new(self.workspace.url_of(&path)?, diagnostics, None);
            send(Notification::new(notification::PublishDiagnostics::METHOD.into(), params))?;
        }
        Ok(())
    }

    fn diagnostic_of(&self, remark: Remark) -> Diagnostic {
        let mut message = remark.message;
        let mut related = Vec::new();
        for note in remark.notes {
            match note.location.and_then(|place| requests::location_of(&self.workspace, &place).ok()) {
                Some(location) => related.push(DiagnosticRelatedInformation { location, message: note.message }),
                None => message += &format!("\n{}", note.message),
            }
        }
        Diagnostic {
            range: remark.location.map(|place| place.range).unwrap_or_default(),
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some("yo".into()),
            message,
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        }
    }
}
