//! YAML as a tree whose nodes know their lines. Tags are ignored, and scalars stay text.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::Fault;

const MAX_DEPTH: usize = 100;
/// Aliases may stand for this many nodes in all. Real files use few; a "billion laughs" needs more.
const MAX_ALIASED_NODES: usize = 1_000_000;

#[derive(Debug, Clone)]
pub struct Node {
    pub line: u32,
    pub value: Value,
}

#[derive(Debug, Clone)]
pub enum Value {
    Null,
    Text(Rc<str>),
    List(Rc<[Node]>),
    /// Keys and values, in turn.
    Map(Rc<[Node]>),
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    /// The items of a list. A lone value is a list of one, and nothing a list of none.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::Null => &[],
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The keys and values of a map, or of an `!!omap`, which is a list of maps.
    pub fn entries(&self) -> impl Iterator<Item = (&Node, &Node)> {
        let pairs = self
            .items()
            .iter()
            .filter_map(|item| if let Value::Map(pairs) = &item.value { Some(pairs) } else { None });
        pairs.flat_map(|pairs| pairs.chunks_exact(2)).map(|pair| (&pair[0], &pair[1]))
    }

    /// The value of a key, unless it is absent or empty.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries()
            .find(|(name, _)| name.text() == Some(key))
            .map(|(_, value)| value)
            .filter(|value| !value.is_null())
    }

    pub fn number(&self) -> Option<f64> {
        let text = self.text()?.trim().to_lowercase();
        text.replace(".inf", "inf").replace(".nan", "nan").parse().ok()
    }
}

/// A list or map whose end has not come yet.
struct Open {
    line: u32,
    anchor: usize,
    children: Vec<Node>,
    /// How many nodes it stands for, and how deep they go, with aliases written out.
    size: usize,
    height: usize,
}

/// The first document in `text`.
pub fn parse(text: &str) -> Result<Node, Fault> {
    let mut anchors: FxHashMap<usize, (Node, usize, usize)> = FxHashMap::default();
    let (mut open, mut aliased): (Vec<Open>, usize) = (Vec::new(), 0);
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| {
            Fault::at(error.marker().line() as u32, format!("malformed YAML: {}", error.info()))
        })?;
        let line = span.start.line() as u32;
        let too_deep = || Fault::at(line, format!("the YAML nests more than {MAX_DEPTH} levels deep"));
        let (node, size, height, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) if open.len() < MAX_DEPTH => {
                open.push(Open { line, anchor, children: Vec::new(), size: 1, height: 1 });
                continue;
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => return Err(too_deep()),
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(done) = open.pop() else { continue };
                let value =
                    if event == Event::SequenceEnd { Value::List } else { Value::Map }(done.children.into());
                (Node { line: done.line, value }, done.size, done.height, done.anchor)
            }
            Event::Scalar(text, style, anchor, _) => {
                let is_null =
                    style == ScalarStyle::Plain && matches!(&*text, "" | "~" | "null" | "Null" | "NULL");
                (
                    Node { line, value: if is_null { Value::Null } else { Value::Text(Rc::from(&*text)) } },
                    1 + text.len() / 64,
                    0,
                    anchor,
                )
            }
            Event::Alias(anchor) => {
                let (node, size, height) = anchors
                    .get(&anchor)
                    .cloned()
                    .ok_or_else(|| Fault::at(line, "a YAML alias refers to itself"))?;
                aliased += size;
                if aliased > MAX_ALIASED_NODES {
                    return Err(Fault::at(
                        line,
                        format!("YAML aliases stand for more than {MAX_ALIASED_NODES} values"),
                    ));
                }
                (node, size, height, 0)
            }
            _ => continue,
        };
        if open.len() + height > MAX_DEPTH {
            return Err(too_deep());
        }
        if anchor != 0 {
            anchors.insert(anchor, (node.clone(), size, height));
        }
        let Some(parent) = open.last_mut() else { return Ok(node) };
        parent.children.push(node);
        (parent.size, parent.height) = (parent.size + size, parent.height.max(height + 1));
    }
    Ok(Node { line: 1, value: Value::Null })
}
