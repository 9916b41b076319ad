"""Serves a folder over FTP, FTPS or SFTP on loopback, for the tests of sinks.

Usage: file-server.py PROTOCOL PORT FOLDER LOG [no-replace] [flaky]

Each upload, rename and removal becomes a line of LOG before it is acknowledged. With no-replace, a rename onto a file
fails, as on some servers for Windows. With flaky, every fifth upload fails in a way that passes.
"""
import itertools
import os
import sys

protocol, port, folder, log_path, *quirks = sys.argv[1:]
USER, PASSWORD = 'media', 'hush-hush'
uploads = itertools.count()


def note(action, path):
    with open(log_path, 'a', encoding='utf-8') as log:
        print(action, os.path.relpath(os.fsdecode(path), folder), file=log)


def upload_fails():
    return 'flaky' in quirks and next(uploads) % 5 == 1


def rename(source, target):
    if 'no-replace' in quirks and os.path.exists(target):
        raise FileExistsError(17, 'File exists')
    os.replace(source, target)
    note('rename', target)


def remove(path):
    os.remove(path)
    note('remove', path)


def certificate():
    from OpenSSL import crypto
    key, made = crypto.PKey(), crypto.X509()
    key.generate_key(crypto.TYPE_RSA, 2048)
    made.get_subject().CN = '127.0.0.1'
    made.set_issuer(made.get_subject())
    made.gmtime_adj_notBefore(-3600)
    made.gmtime_adj_notAfter(3600)
    made.set_pubkey(key)
    made.sign(key, 'sha256')
    with open(log_path + '.pem', 'wb') as pem:
        pem.write(crypto.dump_certificate(crypto.FILETYPE_PEM, made) + crypto.dump_privatekey(crypto.FILETYPE_PEM, key))
    return log_path + '.pem'


def serve_ftp():
    from pyftpdlib import authorizers, filesystems, handlers, servers

    class Files(filesystems.AbstractedFS):
        def rename(self, source, target):
            rename(source, target)

        def remove(self, path):
            remove(path)

    class Handler(handlers.TLS_FTPHandler if protocol == 'ftps' else handlers.FTPHandler):
        abstracted_fs = Files
        authorizer = authorizers.DummyAuthorizer()
        auth_failed_timeout = 0.001
        certfile = certificate() if protocol == 'ftps' else None
        tls_control_required = tls_data_required = protocol == 'ftps'

        def ftp_STOR(self, path, mode='w'):
            if upload_fails():
                return self.respond('451 Try again later.')
            note('write', path)
            return super().ftp_STOR(path, mode)

    Handler.authorizer.add_user(USER, PASSWORD, folder, perm='elradfmw')
    servers.FTPServer(('127.0.0.1', int(port)), Handler).serve_forever()


def serve_sftp():
    import asyncio
    import asyncssh

    class Login(asyncssh.SSHServer):
        def password_auth_supported(self):
            return True

        def validate_password(self, user, password):
            return (user, password) == (USER, PASSWORD)

    class Files(asyncssh.SFTPServer):
        def __init__(self, channel):
            super().__init__(channel, chroot=folder)

        def open(self, path, flags, attributes):
            if flags & asyncssh.FXF_WRITE:
                if upload_fails():
                    self.connection.abort()
                    raise asyncssh.SFTPConnectionLost('cut')
                note('write', self.map_path(path))
            return super().open(path, flags, attributes)

        def posix_rename(self, source, target):
            rename(self.map_path(source), self.map_path(target))

        def remove(self, path):
            remove(self.map_path(path))

    async def serve():
        key = asyncssh.generate_private_key('ecdsa-sha2-nistp256')
        await asyncssh.listen('127.0.0.1', int(port), server_factory=Login, server_host_keys=[key], sftp_factory=Files)
        await asyncio.Future()

    asyncio.run(serve())


serve_sftp() if protocol == 'sftp' else serve_ftp()
