//! A parsed case file that can be changed key by key and built into cases.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::build::{self, law};
use super::error::Excerpt;
use super::file::{self, CASE_FILE};
use super::functions::{Function, Functions};
use super::keys::{ALTERNATIVES, CASE, names_file};
use super::kind::Kind;
use super::node::{Entry, Node, Origin, Value};
use super::reference::Reference;
use super::section::Section;
use super::syntax;
use super::units::Dimension;
use super::wording::quoted;
use super::{Case, CaseError};

/// A case as it was written, with its studies. Its keys and the kinds of their values are checked.
///
/// Clones are cheap, and share the laws read from data files.
#[derive(Debug, Clone)]
pub struct Document {
    root: Node,
    /// Those that were added to the ones it was written with.
    references: Vec<Reference>,
    source: Arc<Source>,
}

#[derive(Debug)]
struct Source {
    path: Option<PathBuf>,
    name: String,
    text: String,
    folder: PathBuf,
    laws: build::Cache,
}

impl Source {
    fn new(name: String, text: String, folder: &Path) -> Self {
        Self {
            path: None,
            name,
            text,
            folder: folder.to_owned(),
            laws: build::Cache::default(),
        }
    }

    fn parse(&self) -> Result<Node, CaseError> {
        Node::parse_file(&self.text)
            .map_err(|error| syntax::explain(&error, &self.name, &self.text))
    }
}

/// No key has more parts than this.
const DEEPEST_KEY: usize = 8;

impl Document {
    /// Reads a case file. Each override is `key=value`, as for `--set`.
    ///
    /// # Errors
    /// The first fault in the file's syntax, its keys or an override.
    pub fn load(path: impl AsRef<Path>, overrides: &[String]) -> Result<Self, CaseError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let (text, _) = file::decode(&name, file::read(path, CASE_FILE)?)?;
        let source = Source {
            path: Some(path.to_owned()),
            ..Source::new(name, text, path.parent().unwrap_or(Path::new("")))
        };
        Self::new(source.parse()?, source, overrides)
    }

    /// Reads a case from its text. Data files are looked for relative to `folder`.
    ///
    /// # Errors
    /// As for [`Document::load`].
    pub fn from_toml(
        text: &str,
        folder: impl AsRef<Path>,
        overrides: &[String],
    ) -> Result<Self, CaseError> {
        CASE_FILE.check("the case", text.len() as u64)?;
        let source = Source::new("case".to_owned(), text.to_owned(), folder.as_ref());
        Self::new(source.parse()?, source, overrides)
    }

    /// Reads a case from anything that serialises to its tables, such as a TOML table or a JSON
    /// object. A null is a key that is not given or, in a list of `data`, a missing value.
    ///
    /// # Errors
    /// As for [`Document::load`].
    pub fn from_value(
        case: &impl Serialize,
        folder: impl AsRef<Path>,
        overrides: &[String],
    ) -> Result<Self, CaseError> {
        let source = Source::new("case".to_owned(), String::new(), folder.as_ref());
        Self::new(
            Node::serialised(case, &Origin::Memory).map_err(CaseError::new)?,
            source,
            overrides,
        )
    }

    fn new(root: Node, source: Source, overrides: &[String]) -> Result<Self, CaseError> {
        let mut document = Self {
            root,
            references: Vec::new(),
            source: Arc::new(source),
        };
        // The check comes last, since an override may replace the very value that is at fault.
        let applied = overrides
            .iter()
            .try_for_each(|assignment| document.apply(assignment));
        let checked = Kind::Table(CASE).check(&document.root);
        applied.and(checked.map_err(|error| document.locate(error)))?;
        Ok(document)
    }

    /// Overrides a dotted key, as `--set` does, with anything that serialises. A null removes it.
    ///
    /// # Errors
    /// If the key is unknown, or does not take such a value.
    pub fn set_value(&mut self, key: &str, value: &impl Serialize) -> Result<(), CaseError> {
        let origin = Origin::Override(format!("{key}=...").into());
        let node =
            Node::serialised(value, &origin).map_err(|reason| CaseError::new(reason).at(key))?;
        match node.value {
            Value::Number(number) if number.is_nan() => self.remove(key),
            _ => self.set(key, node),
        }
    }

    /// Adds a reference to every case that is built from the document, such as the runs of a sweep.
    pub fn add_reference(&mut self, reference: Reference) {
        self.references.push(reference);
    }

    /// The same case, in which a law's `stress` and a reference's `value` may be the name of one of
    /// these functions. Such a law has the type `function`.
    #[must_use]
    pub fn with_functions(
        mut self,
        functions: impl IntoIterator<Item = (String, Arc<dyn Function>)>,
    ) -> Self {
        let old = &self.source;
        let mut source = Source::new(old.name.clone(), old.text.clone(), &old.folder);
        (source.path, source.laws.functions) = (old.path.clone(), Functions::new(functions));
        self.source = Arc::new(source);
        self
    }

    /// The validated case, with its data files read.
    ///
    /// # Errors
    /// The first fault in the case or a data file.
    pub fn build(&self) -> Result<Case, CaseError> {
        let mut case = build::case(&self.root(), self.folder(), &self.source.laws)
            .map_err(|error| self.locate(error))?;
        case.references.extend_from_slice(&self.references);
        case.inputs.splice(0..0, self.source.path.clone());
        Ok(case)
    }

    /// The top level of the case.
    pub(super) fn root(&self) -> Section<'_> {
        Section::new(String::new(), CASE, &self.root)
    }

    /// The case file, if the case has one.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.source.path.as_deref()
    }

    /// The folder that the case's paths are relative to.
    pub(crate) fn folder(&self) -> &Path {
        &self.source.folder
    }

    /// The value at a dotted key, as it was written.
    pub(crate) fn get(&self, key: &str) -> Option<&Node> {
        key.split('.').try_fold(&self.root, Node::child)
    }

    /// Whether its `[specimens]` are the replicates of a series.
    pub(crate) fn is_series(&self) -> bool {
        (self.root().table("specimens")).is_some_and(|specimens| specimens.flag("series"))
    }

    /// What a dotted key takes; an unknown key is an error with a suggestion.
    pub(crate) fn kind(key: &str) -> Result<Kind, CaseError> {
        if key.split('.').count() > DEEPEST_KEY {
            return Err(CaseError::new("unknown key").at(key));
        }
        key.split('.')
            .try_fold(Kind::Table(CASE), Kind::child)
            .map_err(|error| error.at(key))
    }

    /// The dimension of the quantity at a dotted key, if it has a definite one.
    pub(crate) fn dimension(&self, key: &str) -> Result<Option<Dimension>, CaseError> {
        Ok(match Self::kind(key)? {
            Kind::Quantity(dimension) | Kind::Either(&[_, Kind::Quantity(dimension)], _) => {
                Some(dimension)
            }
            Kind::Count => Some(Dimension::Ratio),
            Kind::AnyQuantity if key.starts_with("history.") => self
                .get("history.control")
                .and_then(Node::text)
                .map(build::target_dimension),
            _ => None,
        })
    }

    /// Sets a dotted key to a number, a string or any node.
    ///
    /// Keys that say the same thing in another way are removed, and so are those of the file that
    /// a new `law.type` or `beam.loading` does not take. The item after a list's last may be set.
    pub(crate) fn set(&mut self, key: &str, value: impl Into<Node>) -> Result<(), CaseError> {
        let (node, kind) = (value.into(), Self::kind(key)?);
        kind.check(&node).map_err(|error| error.within(key))?;
        let mut root = self.root.clone();
        let path: Vec<&str> = key.split('.').collect();
        insert(&mut root, Kind::Table(CASE), "", &path, node)
            .map_err(|reason| CaseError::new(reason).at(key))?;
        self.root = root;
        Ok(())
    }

    /// Removes a dotted key, a whole table or a list's item, if it is there.
    pub(crate) fn remove(&mut self, key: &str) -> Result<(), CaseError> {
        if self.get(key).is_none() {
            Self::kind(key)?;
        }
        let (parent, name) = key.rsplit_once('.').unwrap_or(("", key));
        if matches!(Self::kind(parent), Ok(Kind::Pair(..))) {
            return Err(CaseError::new("cannot be removed from its pair").at(key));
        }
        let mut parts = parent.split('.').filter(|part| !part.is_empty());
        match parts
            .try_fold(&mut self.root, Node::child_mut)
            .map(|parent| &mut parent.value)
        {
            Some(Value::Table(entries)) => {
                Arc::make_mut(entries).retain(|entry| *entry.name != *name)
            }
            Some(Value::List(items)) => {
                if let Some(number) = name.parse().ok().filter(|n| (1..=items.len()).contains(n)) {
                    Arc::make_mut(items).remove(number - 1);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Applies one `--set key=value`. An empty value removes the key.
    pub(super) fn apply(&mut self, assignment: &str) -> Result<(), CaseError> {
        let show = |error: CaseError| {
            error.showing(Excerpt::new("--set", assignment, 0..assignment.len()))
        };
        let Some((key, text)) = assignment.split_once('=') else {
            let error = CaseError::new(format!(
                "--set takes key=value, but got {}",
                quoted(assignment)
            ));
            return Err(error.help("for example: --set joint.length=100"));
        };
        let (key, text) = (key.trim(), text.trim());
        if text.is_empty() {
            return self.remove(key).map_err(show);
        }
        let origin = Origin::Override(assignment.into());
        let mut node = Node::parse_value(text, &origin);
        if node.text().is_none() && matches!(Self::kind(key), Ok(Kind::Text)) {
            node.value = Value::Text(text.into());
        }
        self.set(key, node).map_err(show)
    }

    /// Shows, with an error, where its key was written; for a missing key, its table.
    pub(crate) fn locate(&self, error: CaseError) -> CaseError {
        let Some(key) = error.key() else {
            return error;
        };
        let (mut node, mut rest) = (&self.root, key);
        let (mut name, mut origin) = (None, None);
        while let Some((child, child_name, tail)) = node.descend(rest) {
            (node, name, rest) = (child, child_name, tail);
            origin = Some(&node.origin);
        }
        let Source {
            name: file, text, ..
        } = &*self.source;
        match (name, origin) {
            (Some(Origin::File(name)), Some(Origin::File(value))) if name.end <= value.start => {
                error.showing(Excerpt::new(file, text, name.start..value.end))
            }
            (_, Some(Origin::File(span))) => error.showing(Excerpt::new(file, text, span.clone())),
            (_, Some(Origin::Override(text))) => {
                error.showing(Excerpt::new("--set", text, 0..text.len()))
            }
            _ => error.in_file(file),
        }
    }

    /// The document as TOML without comments, to be saved in `folder`.
    pub(crate) fn to_toml(&self, folder: &Path) -> String {
        let mut root = self.root.to_toml();
        rebase(&mut root, self.folder(), folder);
        root.as_table()
            .map(toml::Table::to_string)
            .unwrap_or_default()
    }
}

/// Puts `value` at `path` below `node`, which is of this kind and goes by the name `table`.
fn insert(
    node: &mut Node,
    kind: Kind,
    table: &str,
    path: &[&str],
    value: Node,
) -> Result<(), String> {
    let [name, rest @ ..] = path else {
        *node = value;
        return Ok(());
    };
    if matches!(kind, Kind::Either(..)) && name.parse::<usize>().is_err() {
        // A key of a curve's table is being set, so whatever stands there becomes such a table.
        node.value = (kind.in_full(node)).map_or(Value::Table(Arc::default()), |table| table.value);
    }
    let kind = kind.child(name).map_err(|error| error.message())?;
    let fresh = || Node {
        origin: value.origin.clone(),
        value: match kind {
            Kind::List(_) => Value::List(Arc::default()),
            Kind::Either(..) if rest.first() == Some(&"1") => Value::List(Arc::default()),
            _ => Value::Table(Arc::default()),
        },
    };
    let absent = node.child(name).is_none();
    if absent && !rest.is_empty() && matches!(kind, Kind::Pair(..)) {
        return Err("is not in the case yet: set both items of the pair together".to_owned());
    }
    let stays = |entry: &Entry| !displaces((table, node), name, &value, entry);
    let mut stays = Vec::from_iter(node.entries().iter().map(stays)).into_iter();
    match &mut node.value {
        Value::Table(entries) => {
            let entries = Arc::make_mut(entries);
            entries.retain(|_| stays.next().unwrap_or(true));
            if absent {
                entries.push(Entry {
                    name: (*name).into(),
                    origin: value.origin.clone(),
                    node: fresh(),
                });
            }
        }
        Value::List(items) if name.parse() == Ok(items.len() + 1) => {
            Arc::make_mut(items).push(fresh())
        }
        _ => {}
    }
    let count = node.items().map_or(0, <[Node]>::len);
    let child = node
        .child_mut(name)
        .ok_or_else(|| format!("there is no such item: {} has {count}", quoted(table)))?;
    insert(child, kind, name, rest, value)
}

/// Whether setting `name` to `value` removes the entry `other` of a table, given with its name.
fn displaces((table, node): (&str, &Node), name: &str, value: &Node, other: &Entry) -> bool {
    let from_file = matches!(other.node.origin, Origin::File(_) | Origin::Memory);
    match (table, name, value.text()) {
        ("law", "type", Some(kind)) => from_file && !law::keeps(node, kind, &other.name),
        ("law", ..) if law::are_alternatives(node, [name, &other.name]) => true,
        ("beam", "loading", Some(loading)) => {
            from_file && !build::loading_takes(loading, &other.name)
        }
        ("tie", "grip", Some(grip)) => {
            from_file && &*other.name == "tab_length" && !grip.eq_ignore_ascii_case("clevis")
        }
        ("reinforcement", "stress_strain", _) => {
            from_file && matches!(&*other.name, "yield_stress" | "hardening_modulus")
        }
        (_, "file", _) if &*other.name == "data" => true,
        (_, "data", _) if matches!(&*other.name, "file" | "sheet") => true,
        (_, "measured", _) if &*other.name == "measured_stress" => true,
        (_, "measured_stress", _) if &*other.name == "measured" => true,
        _ => ALTERNATIVES
            .iter()
            .filter(|group| group.0.contains(&table))
            .any(|(_, ways)| {
                let way = |name| ways.iter().position(|way| way.contains(&name));
                matches!((way(name), way(&other.name)), (Some(new), Some(old)) if new != old)
            }),
    }
}

/// Rewrites every `file`, which is relative to `from`, as relative to `to`.
fn rebase(value: &mut toml::Value, from: &Path, to: &Path) {
    match value {
        toml::Value::Array(items) => items.iter_mut().for_each(|item| rebase(item, from, to)),
        toml::Value::Table(table) => {
            for (name, value) in table.iter_mut().filter(|entry| entry.0 != "constants") {
                match value {
                    toml::Value::String(file) if names_file(name) => {
                        *file = relative(&file::beside(from, file), to);
                    }
                    _ => rebase(value, from, to),
                }
            }
        }
        _ => {}
    }
}

/// The path from `folder`, which need not exist yet, to `target`.
fn relative(target: &Path, folder: &Path) -> String {
    let (target, folder) = (resolved(target), resolved(folder));
    let shared = (target.components().zip(folder.components()))
        .take_while(|(a, b)| a == b)
        .count();
    if shared == 0 {
        return target.display().to_string();
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let parts: Vec<_> = up
        .chain(target.components().skip(shared))
        .map(|c| c.as_os_str().to_string_lossy())
        .collect();
    parts.join("/")
}

/// The absolute path, with links followed as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::env::current_dir().unwrap_or_default().join(path);
    path.components().fold(PathBuf::new(), |mut path, part| {
        if part == Component::ParentDir {
            path.pop();
        } else {
            path.push(part);
        }
        path.canonicalize().unwrap_or(path)
    })
}
