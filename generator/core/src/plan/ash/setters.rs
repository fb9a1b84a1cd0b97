//! ash's setters, which store what they are given and check nothing.

use super::exceptions::{self, Quirk};
use crate::parse::model::{Field, Length};
use crate::plan::model::{Access, Action, Method, Scalar, Type};
use crate::plan::{Planner, names};
use crate::resolve::model::{ItemId, Kind, Record};

pub fn of(planner: &Planner<'_>, id: ItemId, record: &Record) -> Vec<Method> {
    let mut methods = planner.methods(record);
    // ash's setter of a raw handle is the typed one.
    if let Some(typed) = planner.handle_setter(&record.members) {
        methods.retain(|method| method.field != typed.field);
        methods.push(Method { name: typed.field.clone(), ..typed });
    }
    for method in &mut methods {
        let member =
            record.members.iter().find(|member| names::field(&member.name) == method.field);
        if let Some(member) = member {
            restate(planner, id, member, method);
        }
    }
    methods
}

fn restate(planner: &Planner<'_>, id: ItemId, member: &Field<ItemId>, method: &mut Method) {
    method.action = match &method.action {
        Action::StoreSlice(slice) => Action::StoreSliceAndCount {
            access: slice.access,
            count: slice.count.clone(),
            factor: slice.factor,
        },
        Action::StoreCount { .. } => Action::Store,
        Action::StoreRoundedUpSlice { .. } => Action::StoreSliceOrNull,
        Action::CopySlice { count } => Action::CopyPrefix { count: count.clone() },
        Action::ReadSlice { count } => Action::ReadPrefix { count: count.clone() },
        Action::Store if member.lengths == [Length::Unknown] || borrows(planner, id, member) => {
            let Some((ty, action)) = of_unknown_length(planner, id, member, &method.ty) else {
                return;
            };
            method.ty = ty;
            action
        }
        _ => return,
    };
    // The native docs describe checks that these do not make.
    let verb =
        if let Action::ReadPrefix { .. } = method.action { "The used part of" } else { "Sets" };
    method.docs = vec![format!("{verb} `{}`.", member.name)];
}

fn borrows(planner: &Planner<'_>, id: ItemId, member: &Field<ItemId>) -> bool {
    exceptions::of(&planner.api[id].name)
        .any(|quirk| matches!(quirk, Quirk::Borrows(it) if *it == member.name))
}

/// Where the native bindings keep a raw pointer, ash takes the registry at its word.
fn of_unknown_length(
    planner: &Planner<'_>,
    id: ItemId,
    member: &Field<ItemId>,
    pointer: &Type,
) -> Option<(Type, Action)> {
    let Type::Pointer(access, target) = pointer else { return None };
    for quirk in exceptions::of(&planner.api[id].name) {
        if let Quirk::CountedBytes { array, count } = *quirk
            && array == member.name
        {
            let action = Action::StoreSliceAndCount {
                access: *access,
                count: names::field(count),
                factor: 1,
            };
            return Some((Type::Scalar(Scalar::Unsigned(8)).slice(*access), action));
        }
    }
    let action =
        if *access == Access::Read { Action::Store } else { Action::StoreMutableReference };
    let is_struct = matches!(planner.api.kind(member.ty.base), Kind::Record(_));
    (is_struct || borrows(planner, id, member))
        .then(|| (target.clone().by_reference(*access), action))
}
