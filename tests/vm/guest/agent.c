// SPDX-License-Identifier: MIT
/*
 * Serves the host on a virtio port, as process 1. A request is a line, "SCRIPT INPUT", then that
 * many bytes of shell commands and of their standard input. The reply is a line, "STATUS OUT ERR",
 * then that many bytes of standard output and of standard error.
 *
 * This is no shell script because each new process costs an emulated guest about 20 ms.
 */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define STREAMS	3

static char buffer[32768];

static void wait_for(const char *port)
{
	while (access(port, F_OK))
		usleep(10000);
}

static void write_all(int fd, const char *data, size_t size)
{
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done < 0)
			err(1, "write");
		data += done;
		size -= done;
	}
}

static void receive(FILE *port, int file, size_t size)
{
	while (size) {
		size_t done = fread(buffer, 1, size < sizeof(buffer) ? size : sizeof(buffer), port);

		if (!done)
			errx(1, "the request is cut short");
		write_all(file, buffer, done);
		size -= done;
	}
	lseek(file, 0, SEEK_SET);
}

/* A command left in the background may still be writing, so the file's offset is left alone. */
static void send_file(int port, int file, off_t size)
{
	for (off_t at = 0; at < size;) {
		off_t left = size - at, most = sizeof(buffer);
		ssize_t done = pread(file, buffer, left < most ? left : most, at);

		if (done <= 0)
			errx(1, "the output has shrunk");
		write_all(port, buffer, done);
		at += done;
	}
}

static int run(char *script, const int files[STREAMS])
{
	posix_spawn_file_actions_t actions;
	pid_t shell;
	int status;

	posix_spawn_file_actions_init(&actions);
	for (int i = 0; i < STREAMS; i++)
		posix_spawn_file_actions_adddup2(&actions, files[i], i);
	if (posix_spawn(&shell, "/bin/sh", &actions, NULL, (char *[]){ "sh", "-c", script, NULL },
			environ))
		errx(1, "cannot start the shell");
	posix_spawn_file_actions_destroy(&actions);

	/* Orphans are ours to reap. */
	while (wait(&status) != shell)
		;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void serve(FILE *port, size_t script_size, size_t input_size)
{
	char *script = calloc(1, script_size + 1);
	int files[STREAMS], status;
	struct stat out, error;

	if (!script || fread(script, 1, script_size, port) != script_size)
		errx(1, "cannot read the script");
	for (int i = 0; i < STREAMS; i++)
		files[i] = memfd_create("stream", MFD_CLOEXEC);
	receive(port, files[0], input_size);
	status = run(script, files);

	if (fstat(files[1], &out) || fstat(files[2], &error))
		err(1, "fstat");
	dprintf(fileno(port), "%d %lld %lld\n", status, (long long)out.st_size,
		(long long)error.st_size);
	send_file(fileno(port), files[1], out.st_size);
	send_file(fileno(port), files[2], error.st_size);
	for (int i = 0; i < STREAMS; i++)
		close(files[i]);
	free(script);
}

int main(void)
{
	char line[64], *rest;
	FILE *port;

	wait_for("/dev/vport0p1");
	wait_for("/dev/vport0p2");
	port = fopen("/dev/vport0p1", "r+e");
	if (!port || symlink("vport0p2", "/dev/rig"))
		err(1, "cannot open the ports");

	while (fgets(line, sizeof(line), port)) {
		size_t script_size = strtoul(line, &rest, 10);

		serve(port, script_size, strtoul(rest, NULL, 10));
	}
	return 0;
}
