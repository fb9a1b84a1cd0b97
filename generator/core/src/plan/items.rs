//! One item of the `vk` module.

use super::model::{Access, Body, Cfg, Header, Item, Scalar, Type, Value};
use super::{Planner, names};
use crate::diagnostic::{Fallible, File};
use crate::exceptions;
use crate::parse::model::Signature;
use crate::resolve::model::{Condition, Constant, ItemId, Kind};

impl Planner<'_> {
    pub(super) fn item(&self, id: ItemId, gate: &Condition, cfg: Cfg) -> Fallible<Option<Item>> {
        let item = &self.api[id];
        let mut header = Header {
            name: self.rust_name(id),
            c_names: vec![item.name.clone()],
            docs: self.docs(id),
            cfg,
        };
        let body = match (&item.kind, self.api.kind(id)) {
            (_, Kind::Constant(constant)) => {
                let value = match item.kind {
                    Kind::Alias(target) => Value::Alias(self.rust_name(target)),
                    _ => Value::Literal(constant.clone()),
                };
                Body::Constant { ty: self.constant_type(self.api.target(id), constant), value }
            }
            (&Kind::Alias(target), _) => Body::Alias(Type::Named {
                name: self.rust_name(target),
                has_lifetime: self.shapes.get(id).has_lifetime,
            }),
            (Kind::Typedef(ty), _) => Body::Alias(self.member_type(ty)),
            (Kind::Opaque, _) => {
                let why = if item.name.starts_with("StdVideo") {
                    ", because there was no `video.xml` beside the registry"
                } else {
                    ""
                };
                header.docs.push(format!("Opaque{why}: it can only be pointed to."));
                Body::Alias(Type::Scalar(Scalar::Void))
            }
            (&Kind::Handle { dispatchable, object_type }, _) => Body::Handle {
                dispatchable,
                object_type: object_type.and_then(|id| self.enum_value(id)),
            },
            (Kind::Enum, _) => {
                if item.span.file == File::Registry && exceptions::is_video_enum(&item.name) {
                    header.docs.push("It has no named values, because there was no `video.xml` beside the registry.".into());
                }
                Body::Enum {
                    variants: self.variants_of(id),
                    is_status: item.name == exceptions::RESULT,
                    descriptions: None,
                }
            }
            (&Kind::Flags { wide }, _) => {
                let marker = if header.name.contains("Flags") {
                    header.name.replacen("Flags", "FlagBits", 1)
                } else {
                    format!("{}Bits", header.name)
                };
                Body::Flags { wide, marker, variants: self.variants_of(id) }
            }
            (Kind::Record(record), _) => Body::Record(self.record(id, record, gate)?),
            (Kind::Callback(signature), _) => self.function(signature, true),
            (Kind::Command(command), _) => self.function(&command.signature, false),
            _ => return Ok(None),
        };
        if matches!(self.api.kind(id), Kind::Flags { .. }) {
            let bits = item.name.replacen("Flags", "FlagBits", 1);
            header.c_names.extend(
                Some(bits)
                    .filter(|bits| *bits != item.name && self.api.item_ids.contains_key(bits)),
            );
        }
        Ok(Some(Item { header, body }))
    }

    pub(super) fn rust_name(&self, id: ItemId) -> String {
        self.renamed.name(self.api, id)
    }

    fn constant_type(&self, id: ItemId, constant: &Constant) -> Type {
        // The registry types every size as `uint32_t`; in Rust, what sizes an array is a `usize`.
        let is_size = self.array_sizes.contains(&id);
        match *constant {
            Constant::Integer(..) if is_size => Type::Scalar(Scalar::Size),
            Constant::Integer(_, scalar) => Type::Scalar(scalar),
            Constant::Float(_) => Type::Scalar(Scalar::Float),
            Constant::Version(_) => Type::Scalar(Scalar::Unsigned(32)),
            Constant::Text(_) => Type::CStr.by_reference(Access::Read),
        }
    }

    fn function(&self, signature: &Signature<ItemId>, nullable: bool) -> Body {
        let params = signature
            .params
            .iter()
            .map(|param| (names::field(&param.name), self.param_type(&param.ty)))
            .collect();
        Body::Function { nullable, params, returns: self.return_type(&signature.returns) }
    }
}
