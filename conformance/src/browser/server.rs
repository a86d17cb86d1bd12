//! The HTTP server. It lets only the page in, and hands its messages on.

use std::convert::Infallible;
use std::net::{SocketAddr, TcpListener};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use http_body_util::combinators::BoxBody;
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Frame, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::sync::{Mutex, Semaphore, oneshot};

use super::board::Board;
use super::message::{Instruction, MOST_BYTES, Message, PageId};
use crate::error::{At, Result};

/// A browser opens six at most.
const MOST_CONNECTIONS: usize = 64;
/// For the head of a request, and again for its body.
const READ_TIME: Duration = Duration::from_secs(20);
const BOARD_PERIOD: Duration = Duration::from_millis(250);
/// Of five bits each.
const TOKEN_LETTERS: usize = 20;

const FILES: [(&str, &str, &str); 4] = [
    ("", "text/html; charset=utf-8", include_str!("page/page.html")),
    ("page.css", "text/css", super::STYLE),
    ("context.js", "text/javascript", super::CONTEXT_SCRIPT),
    ("page.js", "text/javascript", include_str!("page/page.js")),
];

/// The page evaluates the calls that it is sent, and may reach nothing but this server.
const POLICY: &str = "default-src 'self'; script-src 'self' 'unsafe-eval'; img-src data:; \
    frame-ancestors 'none'";

type Response = hyper::Response<BoxBody<Bytes, Infallible>>;
type Refusal = (StatusCode, String);

/// A page waits for what is sent through this.
pub(super) type Responder = oneshot::Sender<Instruction>;

pub(super) enum Event {
    Message(Message, Responder),
    /// The connection that a page keeps open was closed.
    Gone(PageId),
    /// A message with the right token could not be read, for this reason.
    Unreadable(String),
}

/// It stops when this is dropped.
pub(super) struct Server {
    pub(super) address: SocketAddr,
    pub(super) token: String,
    pub(super) events: Receiver<Event>,
    _stop: oneshot::Sender<()>,
}

struct Site {
    token: String,
    events: Sender<Event>,
    board: Board,
    /// One body is in memory at a time.
    reading: Mutex<()>,
}

impl Server {
    pub(super) fn start(address: SocketAddr, board: Board) -> Result<Self> {
        let place = format!("cannot listen on {address}");
        let listener = TcpListener::bind(address).at(&place)?;
        let address = listener.local_addr().at(&place)?;
        listener.set_nonblocking(true).at(&place)?;
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().at(&place)?;
        let listener =
            runtime.block_on(async { tokio::net::TcpListener::from_std(listener) }).at(&place)?;
        let (token, (sender, events), (stop, stopped)) = (token()?, channel(), oneshot::channel());
        let site = Site { token: token.clone(), events: sender, board, reading: Mutex::new(()) };
        runtime.spawn(accept(listener, Arc::new(site)));
        std::thread::Builder::new().spawn(move || runtime.block_on(stopped)).at(&place)?;
        Ok(Self { address, token, events, _stop: stop })
    }
}

/// Of letters and digits that are hard to mistake, as it may be typed on a phone.
fn token() -> Result<String> {
    let mut bytes = [0; TOKEN_LETTERS];
    getrandom::fill(&mut bytes).at("cannot make a random token")?;
    Ok(bytes
        .iter()
        .map(|it| b"abcdefghijkmnpqrstuvwxyz23456789"[*it as usize % 32] as char)
        .collect())
}

async fn accept(listener: tokio::net::TcpListener, site: Arc<Site>) {
    let room = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    while let Ok(permit) = room.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else { continue };
        let (Ok(local), Ok(())) = (stream.local_addr(), stream.set_nodelay(true)) else { continue };
        let site = site.clone();
        tokio::spawn(async move {
            let service = service_fn(async |request| {
                let refuse = |(status, why): Refusal| respond(status, "text/plain", whole(why));
                Ok::<_, Infallible>(site.answer(request, local).await.unwrap_or_else(refuse))
            });
            let mut builder = http1::Builder::new();
            builder.timer(TokioTimer::new()).header_read_timeout(READ_TIME);
            // A client that breaks off or speaks no HTTP is no concern of the run.
            let _ = builder.serve_connection(TokioIo::new(stream), service).await;
            drop(permit);
        });
    }
}

impl Site {
    async fn answer(
        &self,
        request: Request<Incoming>,
        local: SocketAddr,
    ) -> Result<Response, Refusal> {
        let not_found = || (StatusCode::NOT_FOUND, "there is no such file".to_owned());
        let Some(file) = self.admit(&request, local)? else {
            let mut response = respond(StatusCode::TEMPORARY_REDIRECT, "text/plain", whole(""));
            let folder = HeaderValue::from_str(&format!("/{}/", self.token));
            response.headers_mut().extend(folder.map(|folder| (header::LOCATION, folder)));
            return Ok(response);
        };
        match (request.method(), file) {
            (&Method::POST, "message") => self.pass_on(request.into_body()).await,
            (&Method::GET, "events") => {
                let page = request.uri().query().and_then(|it| it.parse().ok());
                let feed = Feed::new(page.ok_or_else(not_found)?, self);
                Ok(respond(StatusCode::OK, "text/event-stream", feed.boxed()))
            }
            (&Method::GET, _) => {
                let (_, kind, text) = FILES.iter().find(|it| it.0 == file).ok_or_else(not_found)?;
                Ok(respond(StatusCode::OK, kind, whole(*text)))
            }
            _ => Err(not_found()),
        }
    }

    /// The path after the token and its slash, if the request may come from the page.
    fn admit<'a>(
        &self,
        request: &'a Request<Incoming>,
        local: SocketAddr,
    ) -> Result<Option<&'a str>, Refusal> {
        let forbid = |why: &str| Err((StatusCode::FORBIDDEN, why.to_owned()));
        let text = |name| request.headers().get(name).map(|it| it.to_str().unwrap_or_default());
        // Any other name may be another site's, made to resolve to this address.
        let Some(host) = text(header::HOST).filter(|host| is_own_host(host, local)) else {
            return forbid("wrong host: open the address that gloracle printed");
        };
        let own_origin = match text(header::ORIGIN) {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            None => request.method() == Method::GET,
        };
        if !own_origin {
            return forbid("wrong origin: only gloracle's own page may send this");
        }
        let mut parts = request.uri().path().trim_start_matches('/').splitn(2, '/');
        if !is_same_secret(parts.next().unwrap_or_default(), &self.token) {
            return forbid("wrong token: open the address that gloracle printed");
        }
        Ok(parts.next())
    }

    async fn pass_on(&self, body: Incoming) -> Result<Response, Refusal> {
        let message = self.read(body).await.inspect_err(|(_, why)| {
            let _ = self.events.send(Event::Unreadable(why.clone()));
        })?;
        let (responder, instruction) = oneshot::channel();
        let _ = self.events.send(Event::Message(message, responder));
        let over = || Instruction::Dismiss("gloracle has no more use for this page.".into());
        let json = serde_json::to_vec(&instruction.await.unwrap_or_else(|_| over()));
        Ok(respond(StatusCode::OK, "application/json", whole(json.unwrap_or_default())))
    }

    async fn read(&self, body: Incoming) -> Result<Message, Refusal> {
        let too_large = || {
            (StatusCode::PAYLOAD_TOO_LARGE, format!("it is larger than {} MiB", MOST_BYTES >> 20))
        };
        let malformed = |why: String| (StatusCode::BAD_REQUEST, format!("it is malformed: {why}"));
        if body.size_hint().lower() > MOST_BYTES as u64 {
            return Err(too_large());
        }
        let _alone = self.reading.lock().await;
        match tokio::time::timeout(READ_TIME, Limited::new(body, MOST_BYTES).collect()).await {
            Ok(Ok(all)) => Message::parse(&all.to_bytes()).map_err(|it| malformed(it.to_string())),
            Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
            Ok(Err(_)) | Err(_) => Err(malformed("it breaks off".into())),
        }
    }
}

fn is_own_host(host: &str, local: SocketAddr) -> bool {
    let (ip, port) = (local.ip().to_canonical(), local.port());
    let address = SocketAddr::new(ip, port).to_string();
    let names = [Some(address), ip.is_loopback().then(|| format!("localhost:{port}"))];
    // A browser leaves the default port out.
    names.iter().flatten().any(|name| name == host || name.strip_suffix(":80") == Some(host))
}

/// Takes as long wherever the first difference is.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let difference = given.bytes().zip(secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
    given.len() == secret.len() && std::hint::black_box(difference) == 0
}

fn whole(bytes: impl Into<Bytes>) -> BoxBody<Bytes, Infallible> {
    Full::new(bytes.into()).boxed()
}

fn respond(status: StatusCode, kind: &'static str, body: BoxBody<Bytes, Infallible>) -> Response {
    let headers: [(HeaderName, _); 5] = [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    let mut response = Response::new(body);
    *response.status_mut() = status;
    response.headers_mut().extend(headers.map(|(name, it)| (name, HeaderValue::from_static(it))));
    response
}

/// The board as server-sent events. Its connection ends with the tab, however that ends.
struct Feed {
    page: PageId,
    events: Sender<Event>,
    board: Board,
    timer: tokio::time::Interval,
    sent: String,
}

impl Feed {
    fn new(page: PageId, site: &Site) -> Self {
        let (events, board) = (site.events.clone(), site.board.clone());
        Self {
            page,
            events,
            board,
            timer: tokio::time::interval(BOARD_PERIOD),
            sent: String::new(),
        }
    }
}

impl Body for Feed {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        loop {
            ready!(self.timer.poll_tick(context));
            let json = serde_json::to_string(&self.board.shown()).unwrap_or_default();
            if json != self.sent {
                self.sent = json;
                let event = format!("data: {}\n\n", self.sent);
                return Poll::Ready(Some(Ok(Frame::data(event.into()))));
            }
        }
    }
}

impl Drop for Feed {
    fn drop(&mut self) {
        let _ = self.events.send(Event::Gone(self.page));
    }
}
