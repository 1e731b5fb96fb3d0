import java.util.Map;
import org.web3j.crypto.Credentials;
import org.web3j.ens.EnsResolver;
import org.web3j.protocol.ObjectMapperFactory;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.JsonRpc2_0Web3j;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.methods.response.NetVersion;
import org.web3j.protocol.http.HttpService;

/** Usage: java Client.java RPC_URL KEY NAME ADDRESS VALUE */
public class Client {
  public static void main(String[] args) throws Exception {
    String url = args[0], key = args[1], name = args[2], address = args[3], value = args[4];

    // web3j has no setting for the registry. It takes the public one when the network's id is 1.
    Web3j web3j = new JsonRpc2_0Web3j(new HttpService(url)) {
      @Override
      public Request<?, NetVersion> netVersion() {
        return new Request<Object, NetVersion>() {
          @Override
          public NetVersion send() {
            NetVersion version = new NetVersion();
            version.setResult("1");
            return version;
          }
        };
      }
    };
    // By default it refuses a chain that has had no block for three minutes.
    EnsResolver ens = new EnsResolver(web3j, System.currentTimeMillis());

    Map<String, String> found = Map.of(
        "address", org.web3j.crypto.Keys.toChecksumAddress(ens.resolve(name)),
        "url", ens.getEnsText(name, "url"),
        "name", ens.reverseResolve(address));
    ens.setEnsText(name, "notice", value, Credentials.create(key));
    System.out.println(ObjectMapperFactory.getObjectMapper().writeValueAsString(found));
    System.exit(0);
  }
}
