//! A request, read whole and within limits.

use std::sync::Arc;

use axum::extract::multipart::MultipartError;
use axum::extract::{Form, FromRequest, FromRequestParts, Multipart, Query, RawPathParams, Request};
use axum::http::{Method, StatusCode, Uri, header};

use crate::message::{Message, messages};

pub const MOST_UPLOAD_MEGABYTES: usize = 64;
const MOST_UPLOADS: usize = 50;

/// A file from the user's computer. It is only in memory.
#[derive(Clone)]
pub struct Upload {
    /// Without folders.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

#[derive(Default)]
pub struct Sent {
    /// Path and query.
    pub address: String,
    pub is_form: bool,
    /// Sent by a script, which takes no notes that are meant for the next page.
    pub is_from_script: bool,
    /// The page that it came from, without the host.
    pub referrer: Option<String>,
    /// The parts of the path, then the form's fields, then the query's.
    pub fields: Vec<(String, String)>,
    pub uploads: Vec<(String, Upload)>,
    /// Why it could not be read.
    pub fault: Option<Message>,
}

impl Sent {
    pub async fn read(request: Request) -> Self {
        let (mut parts, body) = request.into_parts();
        let mut sent = Self::default();
        if let Ok(params) = RawPathParams::from_request_parts(&mut parts, &()).await {
            sent.fields.extend(params.iter().map(|(name, value)| (name.to_owned(), value.to_owned())));
        }
        let text = |name: &str| parts.headers.get(name).and_then(|value| value.to_str().ok());
        sent.address = parts.uri.to_string();
        sent.is_form = parts.method == Method::POST;
        sent.is_from_script = text("x-script").is_some();
        sent.referrer = text("referer").and_then(local_part);
        let is_multipart = text(header::CONTENT_TYPE.as_str()).is_some_and(|it| it.starts_with("multipart/"));
        let query = Query::<Vec<(String, String)>>::try_from_uri(&parts.uri);
        if sent.is_form {
            let request = Request::from_parts(parts, body);
            let read =
                if is_multipart { sent.read_parts(request).await } else { sent.read_form(request).await };
            sent.fault = read.err().map(|status| match status {
                StatusCode::PAYLOAD_TOO_LARGE => {
                    UploadTooLarge { megabytes: MOST_UPLOAD_MEGABYTES, files: MOST_UPLOADS }.into()
                }
                _ => FormUnreadable {}.into(),
            });
        }
        sent.fields.extend(query.map(|Query(fields)| fields).unwrap_or_default());
        sent
    }

    async fn read_form(&mut self, request: Request) -> Result<(), StatusCode> {
        let form = Form::<Vec<(String, String)>>::from_request(request, &()).await;
        self.fields.extend(form.map_err(|refusal| refusal.status())?.0);
        Ok(())
    }

    async fn read_parts(&mut self, request: Request) -> Result<(), StatusCode> {
        let status = |fault: MultipartError| fault.status();
        let mut form = Multipart::from_request(request, &()).await.map_err(|refusal| refusal.status())?;
        while let Some(part) = form.next_field().await.map_err(status)? {
            let field = part.name().unwrap_or_default().to_owned();
            let Some(path) = part.file_name() else {
                self.fields.push((field, part.text().await.map_err(status)?));
                continue;
            };
            let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
            let bytes = part.bytes().await.map_err(status)?;
            if self.uploads.len() == MOST_UPLOADS || bytes.len() > MOST_UPLOAD_MEGABYTES << 20 {
                return Err(StatusCode::PAYLOAD_TOO_LARGE);
            }
            // A file field in which nothing was chosen is sent without a name.
            if !name.is_empty() {
                self.uploads.push((field, Upload { name, bytes: Arc::from(&*bytes) }));
            }
        }
        Ok(())
    }
}

fn local_part(address: &str) -> Option<String> {
    let path = address.parse::<Uri>().ok()?.path_and_query()?.to_string();
    // With a second slash, a browser would read a host.
    (!path.starts_with("//") && !path.contains('\\')).then_some(path)
}

messages! {
    UploadTooLarge { megabytes: usize, files: usize } {
        en: "this is too much at once: at most {files} files and {megabytes} MB";
        de: "Das ist zu viel auf einmal: Möglich sind höchstens {files} Dateien mit zusammen {megabytes} MB";
    }
    FormUnreadable {} {
        en: "the form did not arrive whole";
        de: "Die Eingaben sind nicht vollständig angekommen";
    }
}
