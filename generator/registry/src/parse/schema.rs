//! The elements and attributes that the parser knows. Any other is passed over with a note.

/// Sections that say nothing about the C API.
pub const IRRELEVANT: &[&str] = &[
    "comment",
    "platforms",
    "formats",
    "spirvextensions",
    "spirvcapabilities",
    "sync",
    "videocodecs",
    "dynamicstates",
    "unused",
    "implicitexternsyncparams",
    "remove",
];

type Words = &'static [&'static str];

/// An element's attributes and its children.
pub fn of(tag: &str) -> (Words, Words) {
    match tag {
        "registry" => (&[], &["tags", "types", "enums", "commands", "feature", "extensions"]),
        "tags" => (&[], &["tag"]),
        "tag" => (&["name", "author", "contact"], &[]),
        "types" => (&[], &["type"]),
        "type" => (
            &[
                "name",
                "alias",
                "category",
                "allowduplicate",
                "bitvalues",
                "objtypeenum",
                "parent",
                "requiredlimittype",
                "requires",
                "returnedonly",
                "structextends",
                "supersededby",
            ],
            &["name", "type", "member", "proto", "param"],
        ),
        "member" | "param" => (
            &[
                "len",
                "altlen",
                "optional",
                "externsync",
                "noautovalidity",
                "values",
                "featurelink",
                "flagsextend",
                "flagsextendmember",
                "limittype",
                "objecttype",
                "selection",
                "selector",
                "stride",
                "validstructs",
            ],
            &["type", "name", "enum"],
        ),
        "name" => (&["alias"], &[]),
        "proto" => (&[], &["type", "name"]),
        "enums" => (&["name", "type", "bitwidth", "start", "end", "vendor"], &["enum"]),
        "enum" => (
            &[
                "name",
                "extends",
                "offset",
                "value",
                "alias",
                "bitpos",
                "dir",
                "extnumber",
                "protect",
                "type",
            ],
            &[],
        ),
        "commands" => (&[], &["command"]),
        "command" => (
            &[
                "name",
                "alias",
                "successcodes",
                "errorcodes",
                "allownoqueues",
                "cmdbufferlevel",
                "conditionalrendering",
                "export",
                "pipeline",
                "queues",
                "renderpass",
                "supersededby",
                "tasks",
                "videocoding",
            ],
            &["proto", "param"],
        ),
        "feature" => (
            &[
                "name",
                "struct",
                "apitype",
                "depends",
                "number",
                "sortorder",
                "protect",
                "supersededby",
            ],
            &["require", "deprecate"],
        ),
        "extensions" => (&[], &["extension"]),
        "extension" => (
            &[
                "name",
                "number",
                "type",
                "author",
                "contact",
                "depends",
                "deprecatedby",
                "nofeatures",
                "obsoletedby",
                "platform",
                "promotedto",
                "protect",
                "provisional",
                "ratified",
                "requires",
                "requiresCore",
                "sortorder",
                "specialuse",
                "supported",
            ],
            &["require", "deprecate"],
        ),
        "require" => {
            (&["depends", "extension", "feature"], &["type", "enum", "command", "feature"])
        }
        "deprecate" => (&["explanationlink"], &["type", "enum", "command", "feature"]),
        _ => (&[], &[]),
    }
}

/// Attributes that any element may have.
pub const COMMON: &[&str] = &["api", "comment", "deprecated"];
