//! A streaming XML cursor for recursive descent, which knows each element's line.
//!
//! Names are matched without their namespace prefix: published models use many prefixes, and
//! some (`html:p`) without declaring them.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::sync::Arc;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;

use super::Fault;
use super::limits::{MOST_PIECE_BYTES, MOST_XML_DEPTH};

/// The longest entity that is expanded. Entities that refer to other entities or to a file are never
/// expanded, because they could grow without limit.
const MOST_ENTITY_BYTES: usize = 200;

/// It is `None` if the document declares none, as nearly all do.
type Entities = Option<Arc<FxHashMap<String, String>>>;

/// A start tag.
pub struct Element {
    tag: BytesStart<'static>,
    depth: usize,
    entities: Entities,
    pub line: u32,
}

impl Element {
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    pub fn prefix(&self) -> Option<&str> {
        self.tag.name().prefix().map(|prefix| prefix.into_inner())
    }

    /// Parses the attributes. An attribute may appear twice if both values are the same.
    pub fn attributes(&self) -> Result<Attributes<'_>, Fault> {
        let Some(pairs) = self.pairs(true)? else {
            let pairs = self.pairs(false)?.unwrap_or_default();
            let (mut seen, mut repeated) = (FxHashMap::default(), None);
            for (key, value) in &pairs {
                match seen.insert(key.into_inner(), value) {
                    Some(first) if first != value => {
                        return Err(self.malformed(&format_args!("`{}` has two values", key.into_inner())));
                    }
                    Some(_) => repeated = Some(key.into_inner()),
                    None => {}
                }
            }
            return Ok(Attributes { element: self, pairs, repeated });
        };
        Ok(Attributes { element: self, pairs, repeated: None })
    }

    /// Returns each attribute's name and value, or `None` if `stops_at_repeat` is set and an attribute is
    /// repeated.
    fn pairs(&self, stops_at_repeat: bool) -> Result<Option<Pairs<'_>>, Fault> {
        let mut pairs = Vec::new();
        for attribute in self.tag.attributes().with_checks(stops_at_repeat) {
            let attribute = match attribute {
                Err(AttrError::Duplicated(..)) => return Ok(None),
                other => other.map_err(|error| self.malformed(&error))?,
            };
            let value = attribute
                .normalized_value_with(XmlVersion::Implicit1_0, 1, |name| resolve(&self.entities, name))
                .map_err(|error| self.malformed(&error))?;
            pairs.push((attribute.key, value));
        }
        Ok(Some(pairs))
    }

    fn malformed(&self, cause: &dyn std::fmt::Display) -> Fault {
        self.fault(format!("malformed attribute in <{}>: {cause}", self.name()))
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::local(self.line, cause)
    }
}

/// Copies of start tags in one allocation, which is cheap to pass to another thread.
#[derive(Default)]
pub struct Elements {
    tags: String,
    copies: Vec<CopiedElement>,
}

struct CopiedElement {
    tag: Range<usize>,
    name_length: usize,
    depth: usize,
    entities: Entities,
    line: u32,
}

impl Elements {
    pub fn push(&mut self, element: &Element) {
        let (start, &Element { depth, line, .. }) = (self.tags.len(), element);
        self.tags.push_str(&element.tag);
        let (name_length, entities) = (element.tag.name().into_inner().len(), element.entities.clone());
        self.copies.push(CopiedElement { tag: start..self.tags.len(), name_length, depth, entities, line });
    }

    pub fn bytes(&self) -> usize {
        self.tags.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Element> {
        self.copies.iter().map(|copy| Element {
            tag: BytesStart::from_content(self.tags[copy.tag.clone()].to_owned(), copy.name_length),
            depth: copy.depth,
            entities: copy.entities.clone(),
            line: copy.line,
        })
    }
}

type Pairs<'a> = Vec<(QName<'a>, Cow<'a, str>)>;

pub struct Attributes<'a> {
    element: &'a Element,
    pairs: Pairs<'a>,
    /// The name of an attribute that the tag has twice, if there is one.
    pub repeated: Option<&'a str>,
}

impl Attributes<'_> {
    /// Returns an attribute's trimmed value. An empty attribute counts as absent. If a tag has both `charge`
    /// and `fbc:charge`, the one with a prefix is used.
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut found = None;
        for (key, value) in &self.pairs {
            match key.into_inner().strip_suffix(name) {
                Some("") if found.is_none() => found = Some(value),
                Some(prefix) if prefix.ends_with(':') && prefix != "xmlns:" && !value.trim().is_empty() => {
                    return Some(value.trim());
                }
                _ => {}
            }
        }
        found.map(|value| value.trim()).filter(|value| !value.is_empty())
    }

    /// Returns the prefix, name and value of each attribute.
    pub fn iter(&self) -> impl Iterator<Item = (Option<&str>, &str, &str)> {
        self.pairs.iter().map(|(key, value)| {
            let (name, prefix) = key.decompose();
            (prefix.map(|prefix| prefix.into_inner()), name.into_inner(), value.as_ref())
        })
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_owned()
    }

    pub fn required(&self, name: &str) -> Result<String, Fault> {
        let missing = || self.element.fault(format!("<{}> has no `{name}` attribute", self.element.name()));
        self.get(name).map(str::to_owned).ok_or_else(missing)
    }

    /// Parses an attribute as a number. `INF` and `NaN` are accepted, as they are for XML Schema's doubles.
    pub fn number(&self, name: &str) -> Result<Option<f64>, Fault> {
        self.parsed(name, "a number", |value| value.parse().ok())
    }

    pub fn flag(&self, name: &str) -> Result<Option<bool>, Fault> {
        self.parsed(name, "true or false", |value| match value.to_ascii_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        })
    }

    pub fn parsed<T>(
        &self,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        let refuse = |value| {
            self.element.fault(format!(
                "`{name}` of <{}> is \"{value}\", which is not {expected}",
                self.element.name()
            ))
        };
        self.get(name).map(|value| parse(value).ok_or_else(|| refuse(value))).transpose()
    }
}

enum Step {
    Open(Element),
    Close,
    EndOfFile,
}

/// Is told of every element in a document, including those that the cursor's caller skips.
pub trait Observer {
    fn open(&mut self, _element: &Element) {}
    fn close(&mut self) {}
    fn comment(&mut self, _line: u32, _text: &str) {}
    /// Called for an `&` that starts no entity, and for an entity that is not expanded.
    fn stray_ampersand(&mut self, _line: u32, _written: &str) {}
}

impl Observer for () {}

pub struct Cursor<R, O> {
    pub observer: O,
    reader: Reader<LineCounter<R>>,
    buffer: Vec<u8>,
    depth: usize,
    entities: Entities,
    /// An upper bound on the bytes that expanding entities in attributes has added so far.
    expanded: usize,
}

impl<R: BufRead, O: Observer> Cursor<R, O> {
    pub fn new(source: R, observer: O) -> Self {
        let mut reader = Reader::from_reader(LineCounter { source, line: 1, piece: 0 });
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { observer, reader, buffer: Vec::new(), depth: 0, entities: Entities::default(), expanded: 0 }
    }

    /// The document's outermost element.
    pub fn root(&mut self) -> Result<Option<Element>, Fault> {
        match self.step(None)? {
            Step::Open(element) => Ok(Some(element)),
            Step::Close | Step::EndOfFile => Ok(None),
        }
    }

    /// Returns the next child of `parent`, skipping whatever is left of the previous child.
    pub fn child(&mut self, parent: &Element) -> Result<Option<Element>, Fault> {
        while let Some(element) = self.descendant(parent)? {
            if element.depth == parent.depth + 1 {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The next element at any depth in `ancestor`.
    pub fn descendant(&mut self, ancestor: &Element) -> Result<Option<Element>, Fault> {
        while self.depth >= ancestor.depth {
            match self.step(None)? {
                Step::Open(element) => return Ok(Some(element)),
                Step::Close => {}
                Step::EndOfFile => return Err(self.cut_short(ancestor)),
            }
        }
        Ok(None)
    }

    /// Adds the text up to the next tag to `text`. Returns the child that starts there, or `None` if `parent`
    /// ends there.
    pub fn text_and_child(&mut self, parent: &Element, text: &mut String) -> Result<Option<Element>, Fault> {
        match self.step(Some(text))? {
            Step::Open(child) => Ok(Some(child)),
            Step::Close => Ok(None),
            Step::EndOfFile => Err(self.cut_short(parent)),
        }
    }

    /// Reads all the text in an element that has just been opened. Each tag, including the element's end tag,
    /// is replaced by `separator`.
    pub fn text(&mut self, element: &Element, separator: &str) -> Result<String, Fault> {
        let mut text = String::new();
        while self.depth >= element.depth {
            if let Step::EndOfFile = self.step(Some(&mut text))? {
                return Err(self.cut_short(element));
            }
            text.push_str(separator);
        }
        Ok(text)
    }

    /// Like [`Self::text`], but for XHTML. A NUL is put before and after each block element, such as a
    /// paragraph. XML cannot contain NUL, so callers can split on it.
    pub fn blocks(&mut self, element: &Element) -> Result<String, Fault> {
        let (mut text, mut closings) = (String::new(), Vec::new());
        while self.depth >= element.depth {
            let mark = match self.step(Some(&mut text))? {
                Step::Open(inner) => {
                    let mark = match inner.name() {
                        "a" | "b" | "code" | "em" | "font" | "i" | "span" | "strong" | "sub" | "sup"
                        | "u" => "",
                        "br" => "\n",
                        _ => "\0",
                    };
                    closings.push(mark);
                    mark
                }
                Step::Close => closings.pop().unwrap_or_default(),
                Step::EndOfFile => return Err(self.cut_short(element)),
            };
            text.push_str(mark);
        }
        Ok(text)
    }

    pub fn line(&self) -> u32 {
        self.reader.get_ref().line
    }

    fn cut_short(&self, open: &Element) -> Fault {
        let cause = format!(
            "the file ends inside the <{}> opened on line {}; it seems to be cut short",
            open.name(),
            open.line
        );
        Fault::at(self.line(), cause)
    }

    /// Moves to the next tag, adding the text on the way to `text`.
    fn step(&mut self, mut text: Option<&mut String>) -> Result<Step, Fault> {
        loop {
            self.buffer.clear();
            self.reader.get_mut().piece = 0;
            let line = self.line();
            if self.expanded.max(text.as_ref().map_or(0, |text| text.len())) > MOST_PIECE_BYTES {
                return Err(piece_too_long(line));
            }
            let event =
                self.reader.read_event_into(&mut self.buffer).map_err(|error| explain(line, &error))?;
            match (event, text.as_deref_mut()) {
                (Event::Start(_), _) if self.depth >= MOST_XML_DEPTH => {
                    return Err(Fault::at(
                        line,
                        format!("the XML nests more than {MOST_XML_DEPTH} levels deep"),
                    ));
                }
                (Event::Start(tag), _) => {
                    self.depth += 1;
                    if self.entities.is_some() {
                        self.expanded += tag.matches('&').count() * MOST_ENTITY_BYTES;
                    }
                    let element = Element {
                        tag: tag.into_owned(),
                        depth: self.depth,
                        entities: self.entities.clone(),
                        line,
                    };
                    return if self.expanded > MOST_PIECE_BYTES {
                        Err(piece_too_long(line))
                    } else {
                        self.observer.open(&element);
                        Ok(Step::Open(element))
                    };
                }
                (Event::DocType(declarations), _) => self.entities = plain_entities(&declarations),
                (Event::End(_), _) => {
                    self.depth = self.depth.saturating_sub(1);
                    self.observer.close();
                    return Ok(Step::Close);
                }
                (Event::Comment(text), _) => self.observer.comment(line, &text),
                (Event::Eof, _) => return Ok(Step::EndOfFile),
                (Event::Text(piece), text) => {
                    // Any other `&` starts an event of its own.
                    if piece.starts_with('&') {
                        self.observer.stray_ampersand(line, "&");
                    }
                    text.into_iter().for_each(|text| text.push_str(&piece));
                }
                (Event::CData(piece), Some(text)) => text.push_str(&piece),
                (Event::GeneralRef(entity), text) => {
                    let mut bytes = [0; 4];
                    let meaning = match entity.resolve_char_ref() {
                        Ok(Some(character)) => Some(&*character.encode_utf8(&mut bytes)),
                        _ => resolve(&self.entities, &entity),
                    };
                    if meaning.is_none() {
                        self.observer.stray_ampersand(line, &format!("&{};", &*entity));
                    }
                    text.into_iter().for_each(|text| text.push_str(meaning.unwrap_or(" ")));
                }
                _ => {}
            }
        }
    }
}

fn plain_entities(declarations: &str) -> Entities {
    let entity = |declaration: &str| {
        let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
        let quote = rest.trim_start().chars().next().filter(|first| ['"', '\''].contains(first))?;
        let value = rest.split(quote).nth(1)?;
        (value.len() <= MOST_ENTITY_BYTES && !value.contains(['&', '%', '<']))
            .then(|| (name.to_owned(), value.to_owned()))
    };
    let entities = FxHashMap::from_iter(declarations.split("<!ENTITY").skip(1).filter_map(entity));
    (!entities.is_empty()).then(|| Arc::new(entities))
}

fn resolve<'a>(entities: &'a Entities, name: &str) -> Option<&'a str> {
    resolve_predefined_entity(name).or_else(|| entities.as_ref()?.get(name).map(String::as_str))
}

fn piece_too_long(line: u32) -> Fault {
    Fault::at(line, format!("a tag or text is longer than the limit of {} MB", MOST_PIECE_BYTES / 1_000_000))
}

fn explain(line: u32, error: &quick_xml::Error) -> Fault {
    let cause = match error {
        quick_xml::Error::Io(error) => return Fault::of(error),
        quick_xml::Error::Syntax(error) => format!("malformed XML, or a file cut short: {error}"),
        quick_xml::Error::IllFormed(error) => format!("malformed XML: {error}"),
        other => format!("malformed XML: {other}"),
    };
    Fault::at(line, cause)
}

struct LineCounter<R> {
    source: R,
    line: u32,
    /// How many bytes of the current tag or text have been read.
    piece: usize,
}

impl<R: BufRead> Read for LineCounter<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for LineCounter<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.piece > MOST_PIECE_BYTES {
            return Err(piece_too_long(self.line).into());
        }
        self.source.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        // The bytes are in the buffer already, so this reads nothing.
        if let Ok(buffered) = self.source.fill_buf() {
            // Most pieces are a few bytes long, too few to repay `memchr`.
            let breaks = buffered[..count.min(buffered.len())]
                .iter()
                .fold(0_u32, |sum, &byte| sum + u32::from(byte == b'\n'));
            self.line = self.line.saturating_add(breaks);
        }
        self.piece += count;
        self.source.consume(count);
    }
}
