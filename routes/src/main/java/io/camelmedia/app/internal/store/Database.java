package io.camelmedia.app.internal.store;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.PrivateFiles;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sqlite.SQLiteErrorCode;

/** Tables of JSON documents in SQLite. A change is on the disk when its call returns. One process has the file, and any of its threads may call. */
public final class Database implements AutoCloseable {
    /** What is said in place of SQLite's words for a full disk. */
    public static final String NO_ROOM = "No space left on device";

    /** The file's {@code user_version} is how many of these it has had. One that was released never changes. */
    private static final List<String> MIGRATIONS = List.of("""
            CREATE TABLE settings (id TEXT PRIMARY KEY, document TEXT NOT NULL);
            CREATE TABLE pipelines (id TEXT PRIMARY KEY, document TEXT NOT NULL);
            CREATE TABLE jobs (id TEXT PRIMARY KEY, document TEXT NOT NULL);
            CREATE TABLE ndi_sources (id TEXT PRIMARY KEY, document TEXT NOT NULL);
            """);

    private final Path file;
    private final Connection connection;

    /** The tables. */
    public enum Table {
        SETTINGS,
        PIPELINES,
        JOBS,
        NDI_SOURCES
    }

    public Database(Path file) {
        this.file = file;
        makePrivate(file);
        try {
            connection = DriverManager.getConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri());
        } catch (SQLException e) {
            throw failure(e);
        }
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("PRAGMA locking_mode=EXCLUSIVE; PRAGMA synchronous=FULL; BEGIN EXCLUSIVE");
            int version;
            try (ResultSet row = statement.executeQuery("PRAGMA user_version")) {
                version = row.getInt(1);
            }
            if (version > MIGRATIONS.size()) {
                throw new SQLException("a later release has written it; upgrade");
            }
            // A file that is up to date is not written, so that a server can start on a full disk.
            if (version < MIGRATIONS.size()) {
                statement.executeUpdate(String.join("", MIGRATIONS.subList(version, MIGRATIONS.size()))
                        + "PRAGMA user_version=" + MIGRATIONS.size());
            }
            statement.executeUpdate("COMMIT");
        } catch (SQLException e) {
            close();
            throw failure(e);
        }
    }

    /** The database holds keys. SQLite gives the files that it makes beside it the database's own mode. */
    private static void makePrivate(Path file) {
        try {
            PrivateFiles.file(file);
            Path real = file.toRealPath();
            for (String ending : List.of("-journal", "-wal", "-shm")) {
                PrivateFiles.restrict(real.resolveSibling(real.getFileName() + ending));
            }
        } catch (IOException e) {
            throw new OutputException(file + " cannot be used: " + Causes.describe(e), e);
        }
    }

    private OutputException failure(SQLException cause) {
        String why = full(cause) ? NO_ROOM + "; make room on its disk" : String.valueOf(cause.getMessage());
        return new OutputException(
                file + " cannot be used: "
                        + (why.contains("SQLITE_BUSY") ? "another server has it; give each its own --data" : why),
                cause);
    }

    /** Returns whether a change failed for lack of room. */
    public static boolean full(Throwable failure) {
        return Causes.chain(failure).stream()
                .anyMatch(cause ->
                        cause instanceof SQLException sql && sql.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code);
    }

    /** Returns a table's documents by their ids. */
    public synchronized <T> Map<String, T> all(Table table, Class<T> type) {
        Map<String, T> documents = new LinkedHashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT id, document FROM " + table + " ORDER BY rowid")) {
            while (rows.next()) {
                String id = rows.getString(1);
                documents.put(
                        id,
                        Json.read(rows.getString(2), type)
                                .orElseThrow(() -> new SQLException("the row " + id + " of " + table + " is damaged")));
            }
            return documents;
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public void put(Table table, String id, Object document) {
        put(table, Map.of(id, document));
    }

    /** Stores all of them, or none. */
    public synchronized void put(Table table, Map<String, ?> documents) {
        try (PreparedStatement statement = connection.prepareStatement(
                "INSERT INTO " + table
                        + " SELECT key, value FROM json_each(?) WHERE true ON CONFLICT (id) DO UPDATE SET document = excluded.document")) {
            statement.setString(
                    1,
                    Json.write(documents.entrySet().stream()
                            .collect(Collectors.toMap(Map.Entry::getKey, entry -> Json.write(entry.getValue())))));
            statement.executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public synchronized void delete(Table table, String id) {
        try (PreparedStatement statement = connection.prepareStatement("DELETE FROM " + table + " WHERE id = ?")) {
            statement.setString(1, id);
            statement.executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
