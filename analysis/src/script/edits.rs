//! The commands whose grammar is too rich for a usage line: `new`, `retype` and assignments.

use super::commands;
use super::reader::{Read, Reader};
use super::values::reference;
use crate::ir::{
    AttributeChange, ClassId, Command, Construction, Edit, EntityKind, Literal, Name, Reference,
    Show, Type,
};

impl Reader<'_> {
    /// `Ok(None)`, with nothing read, for a command of another kind.
    pub(super) fn edit(&mut self) -> Read<Option<Command>> {
        if self.at_assignment() {
            return self.assignment().map(Some);
        }
        let edit = if self.at_new_entity() {
            self.scanner.eat("new");
            self.new_entity()?
        } else if self.scanner.eat_keyword("retype") {
            self.retype()?
        } else {
            return Ok(None);
        };
        self.program()?;
        Ok(Some(Command::Edit(edit)))
    }

    fn at_assignment(&self) -> bool {
        let mut after = self.scanner.clone();
        if after.at("@") || after.at("::") {
            return true;
        }
        let Some(word) = after.text() else { return false };
        // `cd ..` and `include ./part.grsi` name no attribute.
        let is_owner = || word.range.end() == after.offset() || !commands::is_command(&word.text);
        after.at("=") || after.at(".") && is_owner()
    }

    fn at_new_entity(&self) -> bool {
        let mut after = self.scanner.clone();
        if !after.eat_keyword("new") {
            return false;
        }
        let is_other = ["graph", "new", "set", "add"].iter().any(|word| after.eat_keyword(word));
        !is_other || [":", "-", "<"].iter().any(|symbol| after.at(symbol))
    }

    fn new_entity(&mut self) -> Read<Edit> {
        let mut after = self.scanner.clone();
        if after.at("@") || after.variable().is_some() && (after.at("-") || after.at("<")) {
            return self.new_edge();
        }
        after = self.scanner.clone();
        if after.qualified().is_some() && (after.at("@") || after.at("(")) {
            return Ok(Edit::NewObject(self.object()?));
        }
        let (variable, node) = self.declaration(EntityKind::Node)?;
        Ok(Edit::NewNode { variable, node: node.unwrap_or(bare(ClassId::NODE)) })
    }

    fn new_edge(&mut self) -> Read<Edit> {
        let left = self.reference()?;
        let points_left = self.scanner.eat("<");
        self.expect("-")?;
        let (variable, edge) = self.declaration(EntityKind::Edge)?;
        let points_right = !points_left && self.scanner.eat("->");
        if !points_right && !self.scanner.eat("-") {
            return Err(self.expected(if points_left { "`-`" } else { "`->` or `-`" }));
        }
        let right = self.reference()?;
        let default = if points_left || points_right { ClassId::EDGE } else { ClassId::UEDGE };
        let (source, target) = if points_left { (right, left) } else { (left, right) };
        Ok(Edit::NewEdge { variable, edge: edge.unwrap_or(bare(default)), source, target })
    }

    /// `[variable][:Class[(...)]]`
    fn declaration(&mut self, kind: EntityKind) -> Read<(Option<Name>, Option<Construction>)> {
        let variable = self.scanner.variable().map(|word| {
            self.mention_variable(&word, true);
            word.name()
        });
        if !self.scanner.eat(":") {
            return Ok((variable, None));
        }
        let class = self.concrete_class(&[kind])?;
        Ok((variable, Some(self.constructor(class, "$")?)))
    }

    fn retype(&mut self) -> Read<Edit> {
        let is_edge = self.scanner.eat("-");
        let element = self.reference()?;
        self.expect("<")?;
        let kind = if is_edge { EntityKind::Edge } else { EntityKind::Node };
        let class = self.concrete_class(&[kind])?;
        self.expect(">")?;
        if is_edge && !self.scanner.eat("->") {
            self.expect("-")?;
        }
        Ok(Edit::Retype(element, class))
    }

    fn assignment(&mut self) -> Read<Command> {
        let owner = self.reference()?;
        self.program()?;
        if let Reference::Variable(variable) = &owner
            && self.scanner.eat("=")
        {
            return self.variable_assignment(variable.clone());
        }
        self.expect(".")?;
        if self.scanner.eat("$") {
            self.expect("=")?;
            let name = self.scanner.text().ok_or_else(|| self.expected("a name"))?;
            return Ok(Command::Edit(Edit::Rename(owner, name.name())));
        }
        let attribute = self.attribute_name()?;
        let change = if self.scanner.eat("=") {
            AttributeChange::Assign(self.literal()?)
        } else if self.scanner.eat("[") {
            let key = self.literal()?;
            self.expect("]")?;
            self.expect("=")?;
            AttributeChange::AssignAt(key, self.literal()?)
        } else if self.scanner.eat(".") {
            self.container_change()?
        } else {
            return Ok(Command::Show(Show::Attribute(owner, attribute)));
        };
        Ok(Command::Edit(Edit::SetAttribute(owner, attribute, change)))
    }

    fn variable_assignment(&mut self, variable: Name) -> Read<Command> {
        if self.scanner.eat_keyword("askfor") {
            return Ok(Command::AskFor(Some((variable, self.ty()?))));
        }
        let mut after = self.scanner.clone();
        let value = if reference(&mut after).is_some() && after.at(".") {
            let owner = self.reference()?;
            self.expect(".")?;
            Literal::Attribute(Box::new((owner, self.attribute_name()?)))
        } else {
            self.literal_for(&Type::Dynamic)?
        };
        Ok(Command::Edit(Edit::SetVariable(variable, value)))
    }

    fn attribute_name(&mut self) -> Read<Name> {
        Ok(self.scanner.text().ok_or_else(|| self.expected("an attribute"))?.name())
    }

    fn container_change(&mut self) -> Read<AttributeChange> {
        let adds = self.scanner.eat_keyword("add");
        if !adds && !self.scanner.eat_keyword("rem") {
            return Err(self.expected("`add` or `rem`"));
        }
        self.expect("(")?;
        let change = if adds {
            let first = self.literal()?;
            AttributeChange::Add(first, self.scanner.eat(",").then(|| self.literal()).transpose()?)
        } else {
            AttributeChange::Remove((!self.scanner.at(")")).then(|| self.literal()).transpose()?)
        };
        self.expect(")").map(|()| change)
    }
}

fn bare(class: ClassId) -> Construction {
    Construction { class, name: None, attributes: Vec::new() }
}
