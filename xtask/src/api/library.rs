//! A library's features, and its items as the `public-api` crate spells them.

use std::path::Path;

use anyhow::Result;
use public_api::tokens::Token;
use public_api::{Builder, PublicItem};
use serde_json::Value;

use super::listing::Listing;
use crate::packages::Package;

/// Auto traits that stable Rust cannot name, and what comes with `derive(PartialEq)`.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "StructuralPartialEq"];

pub fn list_features(package: &Package, listing: &mut Listing) {
    for feature in package.features.keys() {
        for enabled in package.enabled_by(feature) {
            listing.add(&format!("feature {feature}"), format!("enables {enabled}"));
        }
    }
}

pub fn list_items(json: &Path, listing: &mut Listing) -> Result<()> {
    let api = Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    let rustdoc: Value = serde_json::from_str(&super::read(json)?)?;
    let index = &rustdoc["index"];
    // Each type is followed by its fields, its impls and their items.
    let mut owner = String::new();
    for item in api.items() {
        let described = &index[item.id().0.to_string()];
        let parent = item.parent_id().map(|id| &index[id.0.to_string()]["inner"]);
        if parent.is_none_or(|parent| parent["module"].is_object()) {
            owner = own_path(item);
        }
        // A trait decides the methods of its impls.
        let is_implied = parent.is_some_and(|parent| parent["impl"]["trait"].is_object())
            && described["inner"]["function"].is_object();
        if !is_implied && is_promise(&described["inner"]["impl"]) {
            listing.add(&owner, spelling(item));
        }
        if let Some(limit) = closed_set(described, index) {
            listing.add(&owner, limit);
        }
    }
    Ok(())
}

/// Whether an impl, or any other item, is something to rely on.
fn is_promise(implementation: &Value) -> bool {
    let name = implementation["trait"]["path"].as_str();
    implementation.is_null()
        || implementation["is_negative"] == false
            && name.is_some_and(|name| !UNSTABLE_TRAITS.contains(&name))
}

fn own_path(item: &PublicItem) -> String {
    let is_name = |token: &&Token| {
        matches!(token, Token::Identifier(_) | Token::Type(_) | Token::Function(_))
    };
    let path = item.tokens().skip_while(|token| !is_name(token));
    path.take_while(|token| is_name(token) || token.text() == "::").map(Token::text).collect()
}

/// The item without the modules in its paths, so that a type may move behind a re-export.
fn spelling(item: &PublicItem) -> String {
    let mut kept: Vec<&Token> = Vec::new();
    for token in item.tokens() {
        let is_qualifier = matches!(kept.last(), Some(Token::Identifier(_) | Token::Type(_)));
        if token.text() == "::" && is_qualifier {
            kept.pop();
        } else if token.text() != "#[non_exhaustive]" {
            kept.push(token);
        }
    }
    let text = String::from_iter(kept.into_iter().map(Token::text));
    // Private fields show only in a tuple struct.
    let text = match text.split_once("(_") {
        Some((head, rest)) if head.contains("struct ") && !rest.contains("pub") => head,
        _ => &text,
    };
    text.trim_start().trim_start_matches("pub ").to_owned()
}

/// The fact that an addition would break: users list all of these in literals, matches or impls.
fn closed_set(item: &Value, index: &Value) -> Option<String> {
    let (name, inner) = (item["name"].as_str()?, &item["inner"]);
    if let Some(members) = inner["trait"]["items"].as_array() {
        let required = members.iter().map(|id| &index[id.to_string()]).filter(|member| {
            let inner = &member["inner"];
            inner["function"]["has_body"] != true
                && inner["assoc_const"]["value"].is_null()
                && inner["assoc_type"]["type"].is_null()
        });
        let mut names = Vec::from_iter(required.filter_map(|member| member["name"].as_str()));
        names.sort_unstable();
        return Some(format!("{name} requires only [{}]", names.join(", ")));
    }
    let shapes = [&inner["struct"]["kind"], &inner["variant"]["kind"]];
    let is_public_tuple = |kind: &Value| {
        kind["tuple"].as_array().is_some_and(|fields| !fields.contains(&Value::Null))
    };
    let named = shapes.into_iter().flat_map(|kind| [&kind["plain"], &kind["struct"]]);
    let mut fields = named.filter(|shape| shape["has_stripped_fields"] == false);
    let set = if let Some(shape) = fields.next() {
        format!("{} fields", shape["fields"].as_array()?.len())
    } else if inner["enum"]["has_stripped_variants"] == false {
        format!("{} variants", inner["enum"]["variants"].as_array()?.len())
    } else if shapes
        .iter()
        .any(|kind| **kind == "unit" || **kind == "plain" || is_public_tuple(kind))
    {
        "the fields shown".to_owned()
    } else {
        return None;
    };
    let is_open = item["attrs"].as_array()?.iter().any(|attribute| attribute == "non_exhaustive");
    (!is_open).then(|| format!("{name} has exactly {set}"))
}
