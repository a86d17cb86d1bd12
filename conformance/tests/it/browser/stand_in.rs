//! A client that speaks as the page does, and has no WebGL behind it.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use super::Started;

pub(super) struct StandIn {
    pub(super) host: String,
    pub(super) token: String,
    pub(super) page: u32,
    pub(super) renderer: &'static str,
}

impl StandIn {
    /// For the address that the program prints next.
    pub(super) fn of(program: &mut Started) -> Self {
        let url = program.line_with("http://");
        let parts: Vec<_> = url.split('/').collect();
        Self { host: parts[2].into(), token: parts[3].into(), page: 1, renderer: "stand-in" }
    }

    /// The head of a request as the page sends it, without the empty line.
    pub(super) fn head(&self, method: &str, file: &str) -> String {
        let Self { host, token, .. } = self;
        format!(
            "{method} /{token}/{file} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\n\
             Connection: close\r\n"
        )
    }

    pub(super) fn begin(&self, head: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(format!("{head}\r\n").as_bytes()).unwrap();
        stream
    }

    /// The status and the body of the response.
    pub(super) fn send(&self, head: &str, body: &[u8]) -> (u16, String) {
        let mut stream = self.begin(&format!("{head}Content-Length: {}\r\n", body.len()));
        // A server that refuses the head need not read the body.
        let _ = stream.write_all(body);
        response(stream)
    }

    pub(super) fn message(&self, says: Value) -> Vec<u8> {
        json!({"page": self.page, "says": says}).to_string().into()
    }

    /// The instruction that it gets back, or null if the program has ended.
    pub(super) fn say(&self, says: Value) -> Value {
        let (_, body) = self.send(&self.head("POST", "message"), &self.message(says));
        serde_json::from_str(&body).unwrap_or_default()
    }

    /// The connection that shows that the tab lives.
    pub(super) fn open_tab(&self) -> TcpStream {
        let mut stream = self.begin(&self.head("GET", &format!("events?{}", self.page)));
        stream.read_exact(&mut [0; 12]).unwrap();
        stream
    }

    pub(super) fn hello(&self) -> Value {
        let methods = [
            "getParameter",
            "getError",
            "createRenderbuffer",
            "bindRenderbuffer",
            "renderbufferStorage",
        ];
        json!({"hello": {
            "vendor": "", "renderer": self.renderer, "agent": "", "extensions": [], "methods": methods,
        }})
    }

    /// Answers until an order holds `text` for the `nth` time, or no order comes.
    pub(super) fn play_until(&self, text: &str, nth: usize) -> Value {
        let (mut instruction, mut seen) = (self.say(self.hello()), 0);
        while let Some(calls) = instruction["play"]["calls"].as_array() {
            seen += usize::from(calls.iter().any(|call| call.as_str().unwrap().contains(text)));
            if seen == nth {
                break;
            }
            let values: Vec<_> =
                calls.iter().map(|call| value_of(call.as_str().unwrap())).collect();
            instruction = self.say(json!({"played": {"values": values, "end": "well"}}));
        }
        instruction
    }

    pub(super) fn play_all(&self) -> Value {
        self.play_until("", usize::MAX)
    }
}

fn value_of(call: &str) -> Value {
    match call {
        "gl.getParameter(7938)" => json!({"text": "WebGL 2.0 \u{1b}[2J"}),
        "gl.getError()" => json!({"number": 0}),
        _ if call.contains("gl.create") => json!({"words": [1]}),
        _ => json!("nothing"),
    }
}

pub(super) fn response(mut stream: TcpStream) -> (u16, String) {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    let text = String::from_utf8_lossy(&bytes);
    let status = text.split(' ').nth(1).and_then(|it| it.parse().ok()).unwrap_or(0);
    (status, text.split_once("\r\n\r\n").map_or("", |it| it.1).into())
}
