//! Readers wait only for a writer: a reader that is stopped while it waits holds up no other.
#![allow(unsafe_code, reason = "stops one of its own threads with a signal")]

use std::os::unix::thread::JoinHandleExt;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Weak, mpsc};
use std::thread::{sleep, spawn};
use std::time::Duration;

use polyloc::{Drawable, Figure, Item, Options, Pick, Point, Polygon, Scene};

use crate::rectangle;

/// A place where a thread stays for as long as it is shut.
struct Stop {
    is_shut: AtomicBool,
    is_reached: AtomicBool,
}

static WRITER: Stop = Stop::open();
static READER: Stop = Stop::open();

fn pause() {
    sleep(Duration::from_millis(1));
}

impl Stop {
    const fn open() -> Self {
        Self { is_shut: AtomicBool::new(false), is_reached: AtomicBool::new(false) }
    }

    fn pass(&self) {
        while self.is_shut.load(SeqCst) {
            self.is_reached.store(true, SeqCst);
            pause();
        }
    }

    /// Shuts the stop, and waits until `send` has brought a thread to it.
    fn hold<T>(&self, send: impl FnOnce() -> T) -> T {
        self.is_shut.store(true, SeqCst);
        let sent = send();
        while !self.is_reached.load(SeqCst) {
            pause();
        }
        sent
    }
}

/// An insertion asks for the figure while it has the lock, so this can hold a writer there.
struct Slow(Polygon);

impl Drawable for Slow {
    fn figure(&self) -> Figure<'_> {
        WRITER.pass();
        Figure::Fill(&self.0)
    }
}

extern "C" fn stop_the_reader(_: libc::c_int) {
    READER.pass();
}

#[test]
fn a_descheduled_reader_holds_up_no_other() {
    let scene = Arc::new(Scene::new(&Options::default()).unwrap());
    let (answers, answered) = mpsc::channel();
    let start_reader = || {
        let (scene, answers) = (scene.clone(), answers.clone());
        spawn(move || answers.send(scene.topmost(Point::default(), Pick::POINT)).unwrap())
    };
    let edited = scene.clone();
    let insert = move || edited.insert(Slow(rectangle(0.0, 0.0, 1.0, 1.0)), Item::default());
    let writer = WRITER.hold(|| spawn(insert));

    // The first reader waits for the writer, and is then stopped, as a busy system would stop it.
    let first = start_reader();
    assert!(answered.recv_timeout(Duration::from_millis(100)).is_err());
    // SAFETY: the handler only uses atomics and sleeps, and the thread has not been joined.
    READER.hold(|| unsafe {
        libc::signal(libc::SIGUSR1, stop_the_reader as *const () as libc::sighandler_t);
        assert_eq!(libc::pthread_kill(first.as_pthread_t() as _, libc::SIGUSR1), 0);
    });

    // One that waited behind it, and one that comes later, both get in once the writer has left.
    let second = start_reader();
    WRITER.is_shut.store(false, SeqCst);
    let id = writer.join().unwrap().unwrap();
    let third = start_reader();
    let got_in = [(); 2].map(|()| answered.recv_timeout(Duration::from_secs(20)).ok().flatten());
    READER.is_shut.store(false, SeqCst);
    [first, second, third].into_iter().for_each(|reader| reader.join().unwrap());
    assert_eq!(got_in.map(|hit| hit.map(|hit| hit.item)), [Some(id); 2]);
}

/// Freeing a shape may be slow, or may ask the scene something, so it must not hold up queries.
#[test]
fn a_refused_shape_is_dropped_outside_the_lock() {
    struct Curious(Polygon, Weak<Scene<Curious>>, mpsc::Sender<usize>);
    impl Drawable for Curious {
        fn figure(&self) -> Figure<'_> {
            self.0.figure()
        }
    }
    impl Drop for Curious {
        fn drop(&mut self) {
            self.2.send(self.1.upgrade().unwrap().count()).unwrap();
        }
    }
    let scene = Arc::new(Scene::new(&Options::default()).unwrap());
    let (sender, counts) = mpsc::channel();
    let shape = Curious(rectangle(0.0, 0.0, 1.0, 1.0), Arc::downgrade(&scene), sender);
    let refused = Item { half_width: -1.0, ..Item::default() };
    let editor = spawn(move || scene.insert(shape, refused).is_err());
    assert_eq!(counts.recv_timeout(Duration::from_secs(60)), Ok(0));
    assert!(editor.join().unwrap());
}
