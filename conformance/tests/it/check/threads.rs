//! Calls of two threads whose order the trace does not show.

use gloracle::TraceCheck;

const START: &str = "0 @0 glXCreateContext(0x9, 0x9, NULL, True) = 0x1
    1 @0 glXMakeCurrent(0x9, 1, 0x1) = True
    2 @1 glXCreateContext(0x9, 0x9, 0x1, True) = 0x2
    3 @1 glXMakeCurrent(0x9, 2, 0x2) = True
    4 @0 glGenRenderbuffers(1, &1)
    5 @0 glBindRenderbuffer(GL_RENDERBUFFER, 1)
    6 @0 glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8)
    7 @0 glGetError() = GL_NO_ERROR
    8 @1 glBindRenderbuffer(GL_RENDERBUFFER, 1)
    9 @1 glGetError() = GL_NO_ERROR
    10 @0 glFinish()
";

/// Each call is `number @thread letter`, in the order of the listing.
fn violations(calls: &str) -> usize {
    let spell = |call: &str| {
        let (start, letter) = call.trim().rsplit_once(' ').unwrap();
        let text = match letter {
            "gen" => "glGenRenderbuffers(1, &1)",
            "delete" => "glDeleteRenderbuffers(1, &1)",
            "bind" => "glBindRenderbuffer(GL_RENDERBUFFER, 1)",
            "gone" => "glIsRenderbuffer(1) = GL_FALSE",
            "there" => "glIsRenderbuffer(1) = GL_TRUE",
            "resize" => "glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 16, 16)",
            "wider" => "glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &16)",
            "other" => "glDeleteRenderbuffers(1, &2)",
            _ => "glFinish()",
        };
        format!("{start} {text}\n")
    };
    let trace = START.to_owned() + &calls.split(',').map(spell).collect::<String>();
    TraceCheck::new().run(trace.as_bytes()).unwrap().violations().count()
}

#[test]
fn calls_that_overlap_may_have_come_in_either_order() {
    let overlapping = [
        "12 @1 gen, 13 @1 -, 11 @0 delete",
        "12 @1 gone, 11 @0 delete",
        "12 @1 wider, 11 @0 resize",
        // The call that started later may still have acted first.
        "11 @1 gen, 12 @0 delete",
        "11 @0 delete, 12 @1 there",
    ];
    overlapping.iter().for_each(|calls| assert_eq!(violations(calls), 0, "{calls}"));
}

#[test]
fn calls_that_cannot_have_overlapped_are_judged_in_order() {
    let in_order = [
        "11 @1 gen, 12 @1 -, 13 @0 delete",
        "11 @1 gen, 12 @0 -, 13 @0 delete",
        "11 @0 delete, 12 @0 -, 13 @1 there",
        // The late call cannot have freed the name.
        "12 @1 gen, 11 @0 other",
        "12 @1 gen, 11 @0 bind",
    ];
    in_order.iter().for_each(|calls| assert_eq!(violations(calls), 1, "{calls}"));
}
