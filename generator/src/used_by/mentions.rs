//! The words that source files use, each with the first place that does.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::path::Path;
use std::rc::Rc;

use super::lexer::Token;

/// The parent of a word after `Self::` or a macro's `$name::`.
const ANY: &str = "?";

#[derive(Clone)]
pub struct Mention {
    pub word: String,
    pub file: Rc<Path>,
    pub line: usize,
}

#[derive(Default)]
pub struct Mentions {
    /// Single words, and pairs such as `khr::swapchain`.
    words: BTreeMap<String, Mention>,
    /// The modules and types that are imported with `*` or get another name, so that any word may mean one
    /// of their children.
    opened: BTreeSet<String>,
    /// The functions that the sources themselves define.
    functions: BTreeSet<String>,
}

impl Mentions {
    pub fn add_source(&mut self, file: &Path, tokens: &[Token<'_>]) {
        let file = Rc::from(file);
        // For each open brace, the module whose children it lists, as in `khr::{surface, display}`.
        let mut groups: Vec<Option<&str>> = Vec::new();
        for (index, &Token { text, line }) in tokens.iter().enumerate() {
            let before = |count| index.checked_sub(count).map_or("", |index| tokens[index].text);
            let parent = match before(1) {
                "::" if before(3) == "$" || matches!(before(2), "Self" | ">") => Some(ANY),
                "::" => Some(before(2)),
                "{" | "," => groups.last().copied().flatten(),
                _ => None,
            };
            match text {
                "{" => groups.push(parent),
                "}" => drop(groups.pop()),
                "*" => self.opened.extend(parent.map(str::to_owned)),
                "as" if before(1) == "self" => {
                    self.opened.extend(groups.last().copied().flatten().map(str::to_owned));
                }
                "as" => drop(self.opened.insert(before(1).to_owned())),
                "type" => {
                    let end = tokens[index..].iter().take(32).position(|token| token.text == ";");
                    self.opened.extend(end.map(|end| tokens[index + end - 1].text.to_owned()));
                }
                // A macro may put any word here.
                "$" => self.opened.extend(parent.map(str::to_owned)),
                _ if text.len() > 1 => {
                    self.add(text, &file, line);
                    if before(1) == "fn" {
                        self.functions.insert(text.to_owned());
                    }
                    if let Some(parent) = parent {
                        self.add(&format!("{parent}::{text}"), &file, line);
                    }
                }
                _ => {}
            }
        }
    }

    /// A manifest names extensions as features, such as `ext-mesh-shader`.
    pub fn add_manifest(&mut self, file: &Path, text: &str) {
        let file = Rc::from(file);
        for (line, number) in text.lines().zip(1..) {
            for word in line.split(['"', '\'', '/']).filter(|word| word.contains('-')) {
                self.add(word, &file, number);
            }
        }
    }

    fn add(&mut self, word: &str, file: &Rc<Path>, line: usize) {
        if !self.words.contains_key(word) {
            let mention = Mention { word: word.to_owned(), file: file.clone(), line };
            self.words.insert(word.to_owned(), mention);
        }
    }

    pub fn word(&self, word: &str) -> Option<&Mention> {
        self.words.get(word)
    }

    pub fn defines_function(&self, name: &str) -> bool {
        self.functions.contains(name)
    }

    /// The module or the value `parent::child`.
    pub fn child(&self, parent: &str, child: &str) -> Option<&Mention> {
        let bare = || self.word(child).filter(|_| self.opened.contains(parent));
        let of_any =
            || self.word(&format!("{ANY}::{child}")).filter(|_| self.word(parent).is_some());
        self.word(&format!("{parent}::{child}")).or_else(bare).or_else(of_any)
    }

    /// The method `name`, or one of its other forms, such as `name_len`.
    pub fn method(&self, name: &str) -> Option<&Mention> {
        let prefix = format!("{name}_");
        let next = self.words.range::<str, _>((Bound::Included(&*prefix), Bound::Unbounded)).next();
        self.word(name).or(next.map(|(_, it)| it).filter(|it| it.word.starts_with(&prefix)))
    }
}
