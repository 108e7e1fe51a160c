//! What every resolver does around each level of its tree.

use super::{Checkpoint, LanguageNode, Machine, Node, Outcome, Probe, Scopes, Site, Uses, Watch};
use crate::stack::{Deep, descend};
use crate::syntax::NodeId;

/// A function is resolved once more for each that it is inside. Past this many, it has only probes.
const DEEPEST_TWIN: usize = 8;

pub(crate) trait Resolving: Sized {
    type Language: LanguageNode;
    /// What tells one variable from another.
    type Variable: Copy + PartialEq;

    fn scopes(&mut self) -> &mut Scopes;

    fn site(&self, id: NodeId) -> Site;

    fn machine(&self) -> &Machine;

    /// The uses of variables so far. `None` unless it is making probes.
    fn uses(&mut self) -> &mut Option<Uses<Self::Variable>>;

    /// One for each expression of the program that a node is, innermost first.
    fn probes(&mut self, id: NodeId, top: u32, mark: usize) -> Vec<Probe>;

    /// Resolves one level, with a stack check around it when one is due.
    fn checked(
        &mut self,
        id: NodeId,
        top: u32,
        resolve: impl FnOnce(&mut Self) -> Outcome<Node<Self::Language>>,
    ) -> Outcome<Node<Self::Language>> {
        self.scopes().enter_node(top);
        let mut node = descend(|| resolve(self))?;
        // What is outside every function runs only once.
        if self.scopes().level() > 0 {
            node = node.with_fast_path();
        }
        let is_due = self.scopes().leave_node();
        Ok(if is_due { Checkpoint::around(node, self.site(id), Watch::Nothing) } else { node })
    }

    /// As `checked`, for a level that a trace shows.
    fn probed(
        &mut self,
        id: NodeId,
        top: u32,
        resolve: impl FnOnce(&mut Self) -> Outcome<Node<Self::Language>>,
    ) -> Outcome<Node<Self::Language>> {
        let mark = self.uses().as_ref().map(Uses::mark);
        let node = self.checked(id, top, resolve)?;
        let Some(mark) = mark else { return Ok(node) };
        let probes = self.probes(id, top, mark).into_iter();
        Ok(probes
            .fold(node, |node, probe| Checkpoint::around(node, self.site(id), Watch::Probe(probe))))
    }

    /// Resolves a function's body. If a later entry may be traced, it gets a twin with probes.
    fn body(
        &mut self,
        id: NodeId,
        resolve: impl Fn(&mut Self) -> Outcome<Node<Self::Language>>,
    ) -> Outcome<Node<Self::Language>> {
        if self.uses().is_some() || self.machine().recorder.is_none() {
            return resolve(self);
        }
        let plain = (self.scopes().level() <= DEEPEST_TWIN).then(|| resolve(self)).transpose()?;
        *self.uses() = Some(Uses::default());
        let twin = resolve(self)?;
        *self.uses() = None;
        Ok(match plain {
            Some(plain) => Checkpoint::around(plain, self.site(id), Watch::Twin(Deep(twin))),
            None => twin,
        })
    }
}
