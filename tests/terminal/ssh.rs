//! A served mission, watched through a real `sshd` on loopback with a port and keys of its own.

use std::fs;
use std::net::{Ipv4Addr, TcpStream};
use std::time::Duration;

use rustix::process::Signal;

use crate::folder::{Daemon, WorkFolder, free_port};
use crate::pty::{CONSORT, Launch};

fn sshd(folder: &WorkFolder) -> (Daemon, u16) {
    for key in ["host", "user"] {
        assert!(
            folder
                .command("ssh-keygen", &["-q", "-t", "ed25519", "-N", "", "-f", key])
                .status()
                .unwrap()
                .success()
        );
    }
    let port = free_port();
    let host_key = fs::read_to_string(folder.path("host.pub")).unwrap();
    fs::write(folder.path("known_hosts"), format!("[127.0.0.1]:{port} {host_key}")).unwrap();
    let [host, user] = ["host", "user.pub"].map(|name| folder.path(name));
    let settings = format!(
        "ListenAddress 127.0.0.1:{port}\nHostKey {host}\nAuthorizedKeysFile {user}\n\
         AuthenticationMethods publickey\nStrictModes no\nPidFile none\n"
    );
    fs::write(folder.path("sshd_config"), settings).unwrap();
    // When root runs sshd it needs this folder, which its service would have made.
    fs::create_dir_all("/run/sshd").ok();
    let mut command = folder.command("/usr/sbin/sshd", &["-D", "-f", &folder.path("sshd_config")]);
    (Daemon::start(&mut command, || TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok()), port)
}

#[test]
#[ignore = "needs Debian's openssh-server"]
fn a_mission_outlives_its_ssh_client_and_its_recording_has_no_gap() {
    let folder = WorkFolder::new();
    let (_sshd, port) = sshd(&folder);
    let mut server = folder.serve(&["demo", "--speed", "4", "--log", "r.mcap"]);
    let attach = || {
        let (port, key, socket) = (port.to_string(), folder.path("user"), folder.path("socket"));
        let known_hosts = format!("UserKnownHostsFile={}", folder.path("known_hosts"));
        let link = [
            "-t",
            "-F",
            "none",
            "-o",
            "IdentitiesOnly=yes",
            "-o",
            &known_hosts,
            "-i",
            &key,
            "-p",
            &port,
            "127.0.0.1",
        ];
        Launch::of("/usr/bin/ssh", &[&link[..], &[CONSORT, "attach", "--socket", &socket]].concat()).open()
    };

    let mut first = attach();
    first.expect("#1 IN CONTROL");
    first.read_until("the mission to be under way", |session| session.seconds() >= 4);
    let left_at = first.seconds();
    first.signal(Signal::KILL);
    std::thread::sleep(Duration::from_secs(3));

    let mut second = attach();
    second.expect("#2 IN CONTROL");
    assert!(second.seconds() >= left_at + 8 && second.shows("console 1 detached"));
    second.press("Xy");
    second.expect("ENDED: aborted");
    assert_eq!(server.exit_status(), Some(1));
    assert!(folder.assert_whole("r.mcap")["duration_s"].as_f64().unwrap() >= f64::from(left_at + 8));
}
