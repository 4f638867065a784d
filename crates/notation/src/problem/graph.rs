//! The graph of dependencies between statements, through the names that they define.

use super::statement::Statement;
use crate::token::{Name, NameSet};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Graph {
    /// The statement that defines each name: the first with that head.
    pub definitions: BTreeMap<Name, usize>,
    /// The names that each statement uses, with their byte offsets. The parameter of a definition
    /// is not included.
    pub uses: Vec<Vec<(Name, u32)>>,
    /// The names whose definitions depend on themselves, directly or indirectly.
    recursive: NameSet,
    /// The names that any statement uses.
    pub used: NameSet,
}

/// A set of statements, together with all the statements that they depend on.
#[derive(Clone, Default)]
pub(super) struct Closure {
    pub statements: BTreeSet<usize>,
    /// The names that the statements use but do not define, in order of appearance.
    pub free: Vec<(Name, u32)>,
}

impl Closure {
    pub fn free_names(&self) -> Vec<Name> {
        self.free.iter().map(|symbol| symbol.0).collect()
    }

    pub fn is_free(&self, name: Name) -> bool {
        self.free.iter().any(|symbol| symbol.0 == name)
    }
}

impl Graph {
    /// Builds the graph. A second definition of a name, or a definition of `independent`, is turned
    /// into an equation.
    pub fn new(statements: &mut [Statement], independent: Option<Name>) -> Self {
        let mut definitions = BTreeMap::new();
        for (index, statement) in statements.iter_mut().enumerate() {
            statement.head.take_if(|head| {
                Some(head.name) == independent
                    || *definitions.entry(head.name).or_insert(index) != index
            });
        }
        let uses = |statement: &Statement| {
            let mut seen = NameSet::from_iter(statement.parameter());
            let names = statement.first_sides().iter().flat_map(|side| side.names());
            names.filter(|symbol| seen.insert(symbol.0)).collect()
        };
        let uses: Vec<Vec<(Name, u32)>> = statements.iter().map(uses).collect();
        let used = uses.iter().flatten().map(|symbol| symbol.0).collect();
        let mut graph = Self { definitions, uses, recursive: NameSet::new(), used };
        let defined = graph.definitions.keys().copied();
        graph.recursive = defined.filter(|&name| graph.depends_on_itself(name, None)).collect();
        graph
    }

    pub fn defines(&self, name: Name) -> bool {
        self.definitions.contains_key(&name)
    }

    pub fn is_recursive(&self, name: Name) -> bool {
        self.recursive.contains(&name)
    }

    /// Adds a statement and its dependencies to the closure.
    pub fn extend(&self, closure: &mut Closure, start: usize) {
        if closure.statements.insert(start) {
            self.extend_by(closure, &self.uses[start]);
        }
    }

    /// Adds the definitions of these names, and their dependencies, to the closure.
    pub fn extend_by(&self, closure: &mut Closure, names: &[(Name, u32)]) {
        let mut waiting = vec![names];
        while let Some(names) = waiting.pop() {
            for &(name, at) in names {
                match self.definitions.get(&name) {
                    Some(&own) if closure.statements.insert(own) => waiting.push(&self.uses[own]),
                    None if !closure.is_free(name) => closure.free.push((name, at)),
                    _ => {}
                }
            }
        }
    }

    pub fn closure(&self, start: usize) -> Closure {
        let mut closure = Closure::default();
        self.extend(&mut closure, start);
        closure
    }

    /// Whether the definition of `name` depends on itself by a path that avoids `except`.
    pub fn depends_on_itself(&self, name: Name, except: Option<Name>) -> bool {
        let mut seen = NameSet::from_iter(except);
        let mut waiting = vec![name];
        while let Some(next) = waiting.pop() {
            for &(used, _) in self.definitions.get(&next).map_or(&[][..], |&own| &self.uses[own]) {
                if used == name {
                    return true;
                }
                waiting.extend(seen.insert(used).then_some(used));
            }
        }
        false
    }
}
