package dev.reclaim.bench.run;

import dev.reclaim.bench.result.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Function;

/** A file that results go to. It is replaced whole, so that it is never seen half written. */
public record Output(Path path, Function<List<Run>, String> format) {
  /**
   * Checks that the file can be written, and leaves it as it is.
   *
   * @throws IllegalArgumentException if it cannot
   */
  public void check() {
    if (Files.isDirectory(path)) {
      throw cannotWrite("it is a directory");
    }
    if (Files.exists(path) && !Files.isWritable(path)) {
      throw cannotWrite("permission denied");
    }
    try {
      if (!isStream()) {
        Files.delete(Files.createFile(draft()));
      }
    } catch (IOException e) {
      throw cannotWrite(reason(e));
    }
  }

  /**
   * Writes the file.
   *
   * @throws IllegalArgumentException if that fails
   */
  public void write(List<Run> runs) {
    byte[] bytes = format.apply(runs).getBytes(StandardCharsets.UTF_8);
    try {
      if (isStream()) {
        Files.write(path, bytes);
        return;
      }
      Path draft = draft();
      try {
        Files.move(Files.write(draft, bytes), target(), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw cannotWrite(reason(e));
    }
  }

  /** Tells whether writing here would overwrite the other file. */
  public boolean clashesWith(Path other) {
    try {
      return !isStream() && Files.isSameFile(path, other);
    } catch (IOException oneIsAbsent) {
      return path.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  /** Tells whether this is a pipe or a device, which can be written only once. */
  boolean isStream() {
    return Files.exists(path) && !Files.isRegularFile(path);
  }

  private Path target() throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  private Path draft() throws IOException {
    Path target = target();
    return target.resolveSibling("." + target.getFileName() + "." + ProcessHandle.current().pid());
  }

  private String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return Files.isDirectory(path.toAbsolutePath().resolveSibling("."))
          ? "no file can be created there"
          : "its directory does not exist";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(e instanceof FileSystemException fs ? fs.getReason() : e.getMessage());
  }

  private IllegalArgumentException cannotWrite(String reason) {
    return new IllegalArgumentException("Cannot write " + path + ": " + reason);
  }
}
