package com.example.mailbox;

import java.util.Optional;

/** A first-in, first-out queue of messages. */
public interface Mailbox extends AutoCloseable {
  /** Appends a copy of the message. */
  void send(byte[] message);

  /** Removes the oldest message, if there is one. */
  Optional<byte[]> receive();

  @Override
  default void close() {}
}
