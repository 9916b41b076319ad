package io.camelmedia.internal.av;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** The certificates that the JVM trusts, as the file that FFmpeg's TLS needs. By itself it trusts any server. */
public final class TrustedCertificates {
    private static final Map<String, Path> FILES = new ConcurrentHashMap<>();

    private TrustedCertificates() {}

    /** Returns the options that make FFmpeg check a server's certificate. */
    public static Map<String, String> options() {
        Path file = FILES.compute(
                System.getProperty("javax.net.ssl.trustStore", ""),
                (store, old) -> old != null && Files.exists(old) ? old : export());
        return Map.of("tls_verify", "1", "ca_file", String.valueOf(file));
    }

    private static Path export() {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            StringBuilder text = new StringBuilder();
            for (java.security.cert.X509Certificate issuer :
                    ((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()) {
                text.append("-----BEGIN CERTIFICATE-----\n")
                        .append(Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(issuer.getEncoded()))
                        .append("\n-----END CERTIFICATE-----\n");
            }
            Path file = Files.writeString(TempFolder.file(".pem"), text);
            file.toFile().deleteOnExit();
            return file;
        } catch (IOException | GeneralSecurityException e) {
            throw new MediaException(
                    "The JVM's trusted certificates could not be handed to FFmpeg: " + Causes.describe(e), e);
        }
    }
}
