package dev.coinpicker.regtest;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;

/** Calls a node on loopback, with the cookie that it keeps in its data directory. */
record Rpc(int port, Path directory) {
  private static final Gson GSON = new Gson();
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();

  JsonElement call(String method, Object... params) throws IOException {
    Path cookie = directory.resolve("regtest/.cookie");
    if (!Files.exists(cookie)) {
      throw new IOException("the node is not running");
    }
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port))
            .timeout(Duration.ofMinutes(2))
            .header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(Files.readAllBytes(cookie)))
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    GSON.toJson(Map.of("id", 1, "method", method, "params", params))))
            .build();
    try {
      HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      if (!response.body().startsWith("{")) {
        throw new IOException(method + ": the node answered with status " + response.statusCode());
      }
      JsonObject reply = JsonParser.parseString(response.body()).getAsJsonObject();
      if (reply.get("error") instanceof JsonObject error) {
        throw new IOException(method + ": " + error.get("message").getAsString());
      }
      return reply.get("result");
    } catch (ConnectException e) {
      throw new IOException("the node is not running", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(method + " was interrupted");
    }
  }
}
