//! A view of the XML that hides other APIs' elements and notes what it does not know.

use std::cell::RefCell;
use std::collections::HashSet;

use roxmltree::{Document, Node};

use super::schema;
use super::token::{is_identifier, tokenize};
use crate::diagnostic::{Diagnostic, Fallible, File, Span};
use crate::{limits, order};

pub struct Reader {
    file: File,
    /// Each unknown thing is noted once, where it first appears.
    unknown: RefCell<HashSet<String>>,
    notes: RefCell<Vec<Diagnostic>>,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    reader: &'a Reader,
}

impl Reader {
    pub fn new(file: File) -> Self {
        Self { file, unknown: RefCell::default(), notes: RefCell::default() }
    }

    pub fn root<'a>(&'a self, document: &'a Document<'a>) -> Element<'a> {
        let root = Element { node: document.root_element(), reader: self };
        root.note_unknown_attributes();
        root
    }

    pub fn take_notes(&self) -> Vec<Diagnostic> {
        self.notes.take()
    }
}

impl<'a> Element<'a> {
    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn span(self) -> Span {
        let range = self.node.range();
        Span { file: self.reader.file, start: range.start, end: range.end }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(), message)
    }

    pub fn limit(self, count: usize, limit: usize, what: &str) -> Fallible<()> {
        limits::check(count, limit, what, self.span())
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim)
    }

    pub fn required(self, name: &str) -> Fallible<&'a str> {
        self.attribute(name)
            .ok_or_else(|| self.error(format!("<{}> lacks the attribute `{name}`", self.tag())))
    }

    /// The words of an attribute that is a list.
    pub fn list(self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.attribute(name).unwrap_or("").split(',').map(str::trim).filter(|word| !word.is_empty())
    }

    /// The names in an attribute that lists them, whatever separates them.
    pub fn identifiers(self, attribute: &str) -> Fallible<Vec<String>> {
        let names =
            tokenize(self.attribute(attribute).unwrap_or("")).filter(|word| is_identifier(word));
        let names: Vec<_> = names.take(limits::MEMBERS + 1).map(str::to_owned).collect();
        self.limit(names.len(), limits::MEMBERS, "names in one attribute").map(|()| names)
    }

    pub fn is_deprecated(self) -> bool {
        self.attribute("deprecated").is_some_and(|how| how != "false")
    }

    /// Accepts only C identifiers, so that no name can inject code into the output.
    pub fn identifier(self, name: &str) -> Fallible<String> {
        if is_identifier(name) {
            return Ok(name.to_owned());
        }
        let shown: String = name.chars().take(80).collect();
        Err(self.error(format!(
            "{shown:?} is not a C identifier of at most {} characters",
            limits::NAME_BYTES
        )))
    }

    pub fn optional_identifier(self, attribute: &str) -> Fallible<Option<String>> {
        self.attribute(attribute)
            .filter(|name| !name.is_empty())
            .map(|name| self.identifier(name))
            .transpose()
    }

    /// The known child elements that belong to Vulkan.
    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        let known = schema::of(self.tag()).1;
        self.node
            .children()
            .filter(Node::is_element)
            .map(move |node| Element { node, ..self })
            .filter(move |child| {
                if !known.contains(&child.tag()) {
                    if !schema::IRRELEVANT.contains(&child.tag()) {
                        child.note(format!("element <{}> in <{}>", child.tag(), self.tag()));
                    }
                    return false;
                }
                child.note_unknown_attributes();
                child.attribute("api").is_none() || child.list("api").any(|api| api == "vulkan")
            })
    }

    pub fn children_named(self, tag: &'static str) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(move |child| child.tag() == tag)
    }

    pub fn child(self, tag: &'static str) -> Option<Element<'a>> {
        self.children_named(tag).next()
    }

    pub fn text(self) -> &'a str {
        self.node.text().unwrap_or("").trim()
    }

    /// The C source text between and inside the element's tags.
    pub fn code(self) -> String {
        let mut code = String::with_capacity(96);
        for node in self.node.children() {
            if node.is_text() || matches!(node.tag_name().name(), "type" | "name" | "enum") {
                code.push_str(node.text().unwrap_or(""));
                code.push(' ');
            }
        }
        code
    }

    /// The element's comment on one line, so that indentation does not show in the output.
    pub fn comment(self) -> Option<String> {
        let nested = || self.node.children().find(|node| node.has_tag_name("comment"))?.text();
        // A struct's nested comments describe groups of members.
        let text = self.attribute("comment").or_else(|| (self.tag() != "type").then(nested)?)?;
        let words: Vec<_> = text.trim_start_matches('/').split_whitespace().collect();
        (!words.is_empty()).then(|| words.join(" "))
    }

    /// Whether the two are equal, apart from spacing, comments and the order of attributes.
    pub fn reads_like(self, other: Self) -> bool {
        self.words().eq(other.words())
    }

    fn words(self) -> impl Iterator<Item = &'a str> {
        let is_comment = |node: Node<'_, '_>| node.has_tag_name("comment");
        let said =
            move |node: &Node<'_, '_>| !is_comment(*node) && !node.parent().is_some_and(is_comment);
        self.node.descendants().filter(said).flat_map(|node| {
            let mut attributes: Vec<_> =
                node.attributes().map(|it| [it.name(), it.value()]).collect();
            attributes.retain(|[name, _]| *name != "comment");
            order::sort_by_key(&mut attributes, |attribute| *attribute);
            let text = node.text().filter(|_| node.is_text()).unwrap_or("");
            attributes.into_iter().flatten().chain(tokenize(text))
        })
    }

    pub fn has_descendant(self, tag: &str, name_prefix: &str) -> bool {
        let is_named = |node: Node<'_, '_>| {
            node.attribute("name").is_some_and(|name| name.starts_with(name_prefix))
        };
        self.node.descendants().any(|node| node.has_tag_name(tag) && is_named(node))
    }

    fn note_unknown_attributes(self) {
        let known = schema::of(self.tag()).0;
        for name in self.node.attributes().map(|attribute| attribute.name()) {
            if !known.contains(&name) && !schema::COMMON.contains(&name) {
                self.note(format!("attribute `{name}` of <{}>", self.tag()));
            }
        }
    }

    fn note(self, what: String) {
        let note = self.error(format!("passed over the unknown {what}"));
        if self.reader.unknown.borrow_mut().insert(what) {
            self.reader.notes.borrow_mut().push(note);
        }
    }
}
