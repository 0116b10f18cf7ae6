#include "base/mailbox.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/memory.h"

/* Shared memory is a file in no directory, so it cannot outlive the ranks or fill a small /dev/shm.
 * Its name is random, and a rank that finds that name at this path is on the same machine. */
typedef struct {
    char path[48], name[32];
    int file;
} Offer;

static bool may_share(void) {
    const char *setting = getenv("RBFIB_SHARE_MEMORY");
    return !setting || strcmp(setting, "0") != 0;
}

static void map(Mailbox *box, int file) {
    box->data = mmap(NULL, box->bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    box->shared = box->data != MAP_FAILED;
}

static Offer make_offer(Mailbox *box) {
    Offer offer = {.file = -1};
    uint64_t token = 0;
    if (box->rank == team_rank() || !may_share() ||
        getrandom(&token, sizeof token, GRND_NONBLOCK) != sizeof token)
        return offer;
    snprintf(offer.name, sizeof offer.name, "rbfib-%016" PRIx64, token);
    offer.file = memfd_create(offer.name, MFD_CLOEXEC);
    if (offer.file >= 0 && ftruncate(offer.file, (off_t)box->bytes) == 0)
        map(box, offer.file);
    if (box->shared)
        snprintf(offer.path, sizeof offer.path, "/proc/%d/fd/%d", getpid(), offer.file);
    return offer;
}

static void accept_offer(Mailbox *box, const Offer *offer) {
    char target[64] = "";
    if (!may_share() || readlink(offer->path, target, sizeof target - 1) < 0 ||
        !strstr(target, offer->name))
        return;
    const int file = open(offer->path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return;
    map(box, file);
    close(file);
}

/* Sends an item to the rank of each of `to`, and receives one from that of each of `from`. */
static void trade_items(const Mailbox *to, void *sent, const Mailbox *from, void *received,
                        int count, size_t size) {
    Message *sends = NEW(Message, count), *receives = NEW(Message, count);
    for (int i = 0; i < count; i++) {
        sends[i] = (Message){to[i].rank, (char *)sent + (size_t)i * size, size};
        receives[i] = (Message){from[i].rank, (char *)received + (size_t)i * size, size};
    }
    team_exchange(sends, count, receives, count);
    FREE_ALL(sends, receives);
}

static void make_private(Mailbox *box) {
    if (box->shared)
        munmap(box->data, box->bytes);
    box->shared = false;
    box->data = NEW(char, (int64_t)box->bytes);
}

void mailboxes_open(Mailbox *mine, Mailbox *theirs, int count) {
    Offer *made = NEW(Offer, count), *received = NEW(Offer, count);
    bool *answers = NEW(bool, count), *accepted = NEW(bool, count);
    for (int i = 0; i < count; i++)
        made[i] = make_offer(&mine[i]);
    trade_items(mine, made, theirs, received, count, sizeof(Offer));
    for (int i = 0; i < count; i++) {
        accept_offer(&theirs[i], &received[i]);
        answers[i] = theirs[i].shared;
    }
    trade_items(theirs, answers, mine, accepted, count, sizeof(bool));
    for (int i = 0; i < count; i++) {
        if (made[i].file >= 0)
            close(made[i].file);
        if (!accepted[i])
            make_private(&mine[i]);
        if (!answers[i])
            make_private(&theirs[i]);
    }
    FREE_ALL(made, received, answers, accepted);
}

void mailboxes_close(Mailbox *boxes, int count) {
    for (const Mailbox *box = boxes; box < boxes + count; box++)
        if (box->shared)
            munmap(box->data, box->bytes);
        else
            free(box->data);
}

static Message *messages_of(Mailbox *boxes, int count) {
    Message *messages = NEW(Message, count);
    for (int i = 0; i < count; i++)
        messages[i] = boxes[i].shared ? (Message){boxes[i].rank, &boxes[i].signal, 1}
                                      : (Message){boxes[i].rank, boxes[i].data, boxes[i].bytes};
    return messages;
}

void mailboxes_trade(Mailbox *given, Mailbox *taken, int count) {
    Message *sends = messages_of(given, count), *receives = messages_of(taken, count);
    atomic_thread_fence(memory_order_release);
    team_exchange(sends, count, receives, count);
    atomic_thread_fence(memory_order_acquire);
    FREE_ALL(sends, receives);
}
