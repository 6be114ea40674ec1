//! `gemcheck new` and `gemcheck online`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::support::{EXAMPLE, Ran, Scratch};

const TOKEN: &str = "ghp_secret123";

#[test]
fn creates_a_repository_that_works() {
    let here = Scratch::new();
    here.run(&["new", "my-model", "--model", EXAMPLE, "--github-username", "a-lab"])
        .ok()
        .says("Created the branch gh-pages");
    assert_eq!(here.git("-C my-model status --porcelain --branch"), "## main");
    assert!(here.read("my-model/README.md").contains("https://a-lab.github.io/my-model/badge.svg"));
    assert!(here.path("my-model/data/growth").is_dir());
    here.run_in("my-model", &["history"]).ok().says("stored results for 1 commit");
    here.run_in("my-model", &["run", "--baseline", "HEAD"]).ok();
    here.run(&["new", "x", "--github-username", "a\nb: c"]).fails(2, "not a name that GitHub allows");
    assert!(!here.path("x").exists());
}

#[test]
fn equips_a_repository_without_overwriting() {
    let here = Scratch::repository();
    here.write("README.md", "Ours");
    let before = here.state();
    here.run(&["new"]).ok().says("Kept README.md").says("Add the badge").says("Commit the new files");
    let after = here.state();
    assert!(before.iter().all(|(path, content)| after[path] == *content));
    assert!(here.read(".github/workflows/gemcheck.yml").contains("pull_request"));
    here.run(&["new"]).ok();
    assert!(here.state() == after);
}

/// The four endpoints of GitHub's REST API that `online` uses. The repository is a local bare one.
struct MockGitHub {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
    remote: Scratch,
}

impl MockGitHub {
    fn start() -> Self {
        let (listener, remote) = (TcpListener::bind("127.0.0.1:0").unwrap(), Scratch::new());
        remote.git("init -q --bare");
        let mock = Self {
            address: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
            remote,
        };
        let requests = Arc::clone(&mock.requests);
        let repository = json!({ "html_url": "https://github.com/a-lab/gem", "clone_url": mock.remote.root(), "private": false });
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let mut stream = BufReader::new(stream.unwrap());
                let head: Vec<String> =
                    stream.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
                let header = |name: &str| {
                    head.iter()
                        .find_map(|line| line.split_once(": ").filter(|it| it.0.eq_ignore_ascii_case(name)))
                        .map_or("", |it| it.1)
                };
                let mut body = vec![0; header("content-length").parse().unwrap_or(0)];
                stream.read_exact(&mut body).unwrap();
                let route = head[0].trim_end_matches(" HTTP/1.1");
                let mut requests = requests.lock().unwrap();
                let was_asked = |start: &str| requests.iter().any(|earlier| earlier.starts_with(start));
                let (status, answer): (u16, Value) = match route {
                    _ if header("user-agent").is_empty() => {
                        (403, json!({ "message": "Request forbidden by administrative rules" }))
                    }
                    _ if header("authorization") != format!("Bearer {TOKEN}") => {
                        (401, json!({ "message": format!("Bad credentials: {}", header("authorization")) }))
                    }
                    "GET /user" => (200, json!({ "login": "a-user" })),
                    "GET /repos/a-lab/gem" if was_asked("POST /orgs/a-lab/repos") => {
                        (200, repository.clone())
                    }
                    "POST /orgs/a-lab/repos" | "POST /user/repos" => (201, repository.clone()),
                    "POST /repos/a-lab/gem/pages" => (if was_asked(route) { 409 } else { 201 }, json!({})),
                    _ => (404, json!({ "message": "Not Found" })),
                };
                requests.push(format!("{route} {}", String::from_utf8(body).unwrap()).trim().to_owned());
                let answer = answer.to_string();
                write!(
                    stream.get_mut(),
                    "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{answer}",
                    answer.len()
                )
                .unwrap();
            }
        });
        mock
    }

    fn online(&self, here: &Scratch, token: &str, flags: &[&str]) -> Ran {
        let ran = Ran::of(
            here.command(&[&["online", "--github_repository", "gem"], flags].concat())
                .env("GITHUB_API_URL", &self.address)
                .env("GITHUB_TOKEN", token),
        );
        assert!(
            token.is_empty() || !format!("{ran:?}{}", here.read(".git/config")).contains(token),
            "{ran:?}"
        );
        ran
    }
}

#[test]
fn puts_both_branches_online_and_can_be_run_again() {
    let (github, here) = (MockGitHub::start(), Scratch::repository());
    github
        .online(&here, TOKEN, &["--github-username", "a-lab"])
        .ok()
        .says("Created https://github.com/a-lab/gem");
    assert_eq!(github.remote.git("rev-parse main gh-pages"), here.git("rev-parse main gh-pages"));
    let expected = [
        "GET /user",
        "GET /repos/a-lab/gem",
        r#"POST /orgs/a-lab/repos {"name":"gem","private":false}"#,
        r#"POST /repos/a-lab/gem/pages {"source":{"branch":"gh-pages","path":"/"}}"#,
    ];
    assert_eq!(*github.requests.lock().unwrap(), expected);
    assert_eq!(github.online(&here, TOKEN, &["--github-username", "a-lab"]).ok().says("Found").err, "");
}

#[test]
fn a_private_repository_gets_no_site_and_the_token_is_never_shown() {
    let (github, here) = (MockGitHub::start(), Scratch::repository());
    github.online(&here, "ghp_wrong", &[]).fails(1, "GitHub refused the token (401)");
    github.online(&here, "", &[]).fails(2, "no token");
    github.online(&here, TOKEN, &["--help"]).ok();
    github.online(&here, TOKEN, &["--private"]).ok();
    assert_eq!(
        github.requests.lock().unwrap().last().unwrap(),
        r#"POST /user/repos {"name":"gem","private":true}"#
    );
}
