#include "parallel/shared_buffer.h"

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

static void map(SharedBuffer *buffer, int file) {
    buffer->data = mmap(NULL, buffer->bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    buffer->shared = buffer->data != MAP_FAILED;
}

static Offer make_offer(SharedBuffer *buffer) {
    Offer offer = {.file = -1};
    uint64_t token = 0;
    if (buffer->rank == ranks_own() || !may_share() ||
        getrandom(&token, sizeof token, GRND_NONBLOCK) != sizeof token)
        return offer;
    snprintf(offer.name, sizeof offer.name, "rbfib-%016" PRIx64, token);
    offer.file = memfd_create(offer.name, MFD_CLOEXEC);
    if (offer.file >= 0 && ftruncate(offer.file, (off_t)buffer->bytes) == 0)
        map(buffer, offer.file);
    if (buffer->shared)
        snprintf(offer.path, sizeof offer.path, "/proc/%d/fd/%d", getpid(), offer.file);
    return offer;
}

static void accept_offer(SharedBuffer *buffer, const Offer *offer) {
    char target[64] = "";
    if (!may_share() || readlink(offer->path, target, sizeof target - 1) < 0 ||
        !strstr(target, offer->name))
        return;
    const int file = open(offer->path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return;
    map(buffer, file);
    close(file);
}

/* Sends an item to the rank of each of `to`, and receives one from that of each of `from`. */
static void trade_items(const SharedBuffer *to, void *sent, const SharedBuffer *from,
                        void *received, int count, size_t size) {
    Message *sends = NEW(Message, count), *receives = NEW(Message, count);
    for (int i = 0; i < count; i++) {
        sends[i] = (Message){to[i].rank, (char *)sent + (size_t)i * size, size};
        receives[i] = (Message){from[i].rank, (char *)received + (size_t)i * size, size};
    }
    ranks_exchange(sends, count, receives, count);
    FREE_ALL(sends, receives);
}

static void make_private(SharedBuffer *buffer) {
    if (buffer->shared)
        munmap(buffer->data, buffer->bytes);
    buffer->shared = false;
    buffer->data = NEW(char, (int64_t)buffer->bytes);
}

void shared_buffers_open(SharedBuffer *mine, SharedBuffer *theirs, int count) {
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

void shared_buffers_close(SharedBuffer *buffers, int count) {
    for (const SharedBuffer *buffer = buffers; buffer < buffers + count; buffer++)
        if (buffer->shared)
            munmap(buffer->data, buffer->bytes);
        else
            free(buffer->data);
}

static Message *messages_of(SharedBuffer *buffers, int count) {
    Message *messages = NEW(Message, count);
    for (int i = 0; i < count; i++)
        messages[i] = buffers[i].shared
                          ? (Message){buffers[i].rank, &buffers[i].signal, 1}
                          : (Message){buffers[i].rank, buffers[i].data, buffers[i].bytes};
    return messages;
}

void shared_buffers_trade(SharedBuffer *given, SharedBuffer *taken, int count) {
    Message *sends = messages_of(given, count), *receives = messages_of(taken, count);
    atomic_thread_fence(memory_order_release);
    ranks_exchange(sends, count, receives, count);
    atomic_thread_fence(memory_order_acquire);
    FREE_ALL(sends, receives);
}
