//! A streaming XML cursor for recursive descent, which knows each element's line.
//!
//! Names are matched without their namespace prefix: published models use many prefixes, and
//! some (`html:p`) without declaring them.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;

use super::Fault;
use super::limits::{MOST_PIECE_BYTES, MOST_XML_DEPTH};

/// Longer entities, and those that use others or name a file, are not expanded: they could explode.
const MOST_ENTITY_BYTES: usize = 200;

type Entities = Rc<FxHashMap<String, String>>;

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

    pub fn attributes(&self) -> Result<Attributes<'_>, Fault> {
        let fault = |cause: &dyn std::fmt::Display| {
            self.fault(format!("malformed attribute in <{}>: {cause}", self.name()))
        };
        let mut pairs = Vec::new();
        for attribute in self.tag.attributes() {
            let attribute = attribute.map_err(|error| fault(&error))?;
            let value = attribute
                .normalized_value_with(XmlVersion::Implicit1_0, 1, |name| resolve(&self.entities, name))
                .map_err(|error| fault(&error))?;
            pairs.push((attribute.key.local_name().into_inner(), value));
        }
        Ok(Attributes { element: self, pairs })
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::local(self.line, cause)
    }
}

pub struct Attributes<'a> {
    element: &'a Element,
    pairs: Vec<(&'a str, Cow<'a, str>)>,
}

impl Attributes<'_> {
    /// An empty attribute counts as absent.
    pub fn get(&self, name: &str) -> Option<&str> {
        let value = self.pairs.iter().find(|(key, _)| *key == name)?.1.trim();
        (!value.is_empty()).then_some(value)
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.pairs.iter().map(|(_, value)| value.as_ref())
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_owned()
    }

    pub fn required(&self, name: &str) -> Result<String, Fault> {
        let missing = || self.element.fault(format!("<{}> has no `{name}` attribute", self.element.name()));
        self.get(name).map(str::to_owned).ok_or_else(missing)
    }

    /// Takes `INF` and `NaN` too, as XML Schema's doubles do.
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

pub struct Cursor<R> {
    reader: Reader<LineCounter<R>>,
    buffer: Vec<u8>,
    depth: usize,
    entities: Entities,
    /// The most that entities can have added so far.
    expanded: usize,
}

impl<R: BufRead> Cursor<R> {
    pub fn new(source: R) -> Self {
        let mut reader = Reader::from_reader(LineCounter { source, line: 1, piece: 0 });
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), depth: 0, entities: Entities::default(), expanded: 0 }
    }

    /// The document's outermost element.
    pub fn root(&mut self) -> Result<Option<Element>, Fault> {
        match self.step(None)? {
            Step::Open(element) => Ok(Some(element)),
            Step::Close | Step::EndOfFile => Ok(None),
        }
    }

    /// The next element directly in `parent`, past whatever is left of the previous one.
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

    /// All the text in an element that has just been opened, with `separator` for each tag within.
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

    fn line(&self) -> u32 {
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
                    if !self.entities.is_empty() {
                        self.expanded += tag.matches('&').count() * MOST_ENTITY_BYTES;
                    }
                    let element = Element {
                        tag: tag.into_owned(),
                        depth: self.depth,
                        entities: Rc::clone(&self.entities),
                        line,
                    };
                    return if self.expanded > MOST_PIECE_BYTES {
                        Err(piece_too_long(line))
                    } else {
                        Ok(Step::Open(element))
                    };
                }
                (Event::DocType(declarations), _) => self.entities = plain_entities(&declarations),
                (Event::End(_), _) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(Step::Close);
                }
                (Event::Eof, _) => return Ok(Step::EndOfFile),
                (Event::Text(piece), Some(text)) => text.push_str(&piece),
                (Event::CData(piece), Some(text)) => text.push_str(&piece),
                (Event::GeneralRef(entity), Some(text)) => match entity.resolve_char_ref() {
                    Ok(Some(character)) => text.push(character),
                    _ => text.push_str(resolve(&self.entities, &entity).unwrap_or(" ")),
                },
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
    Rc::new(declarations.split("<!ENTITY").skip(1).filter_map(entity).collect())
}

fn resolve<'a>(entities: &'a Entities, name: &str) -> Option<&'a str> {
    resolve_predefined_entity(name).or_else(|| entities.get(name).map(String::as_str))
}

fn piece_too_long(line: u32) -> Fault {
    Fault::at(line, format!("a tag or text is longer than the limit of {} MB", MOST_PIECE_BYTES / 1_000_000))
}

fn explain(line: u32, error: &quick_xml::Error) -> Fault {
    let cause = match error {
        quick_xml::Error::Io(error) => return Fault::of(error),
        quick_xml::Error::Encoding(_) => "this is not UTF-8 text; save the file as UTF-8, or name its \
                                          encoding in the <?xml … ?> line"
            .to_owned(),
        quick_xml::Error::Syntax(error) => format!("malformed XML, or a file cut short: {error}"),
        quick_xml::Error::IllFormed(error) => format!("malformed XML: {error}"),
        other => format!("malformed XML: {other}"),
    };
    Fault::at(line, cause)
}

struct LineCounter<R> {
    source: R,
    line: u32,
    /// The bytes of the present tag or text.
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
            let breaks = memchr::memchr_iter(b'\n', buffered.get(..count).unwrap_or(buffered)).count();
            self.line = self.line.saturating_add(breaks as u32);
        }
        self.piece += count;
        self.source.consume(count);
    }
}
