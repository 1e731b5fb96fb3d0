<!-- Only names web3j, so that Maven fetches it. Java runs Client.java as it is. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>namestead</groupId>
  <artifactId>web3j-client</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.web3j</groupId>
      <artifactId>core</artifactId>
      <!-- The last for Java 17. -->
      <version>4.13.0</version>
    </dependency>
  </dependencies>
</project>
